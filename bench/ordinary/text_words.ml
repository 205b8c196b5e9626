(* Counts the words of a file, read by lines and then by characters. *)
let write path =
  let out = open_out path in
  Random.init 11;
  for i = 1 to 900_000 do
    for _ = 0 to Random.int 3 do
      output_char out "etaoinSHRD".[Random.int 10]
    done;
    output_string out (if i mod 11 = 0 then ".\n" else " ")
  done;
  close_out out

let frequencies path =
  let input = open_in path and counts = Hashtbl.create 100 in
  let note word = Hashtbl.replace counts word (1 + try Hashtbl.find counts word with Not_found -> 0) in
  (try
     while true do
       input_line input |> String.trim |> String.lowercase_ascii |> String.split_on_char ' ' |> List.iter note
     done
   with End_of_file -> close_in input);
  Hashtbl.to_seq counts |> List.of_seq |> List.sort (fun (a, m) (b, n) -> Stdlib.compare (n, a) (m, b))

let lines path =
  let input = open_in path in
  let rec count n = match input_char input with '\n' -> count (n + 1) | _ -> count n | exception End_of_file -> n in
  let n = count 0 in
  close_in input;
  n

let () =
  let path = Filename.temp_file "words" ".txt" in
  write path;
  List.iteri (fun i (word, n) -> if i < 5 then Printf.printf "%-8s%6d\n" word n) (frequencies path);
  Printf.printf "%d lines\n" (lines path);
  Sys.remove path
