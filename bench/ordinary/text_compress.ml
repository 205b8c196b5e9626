(* Compresses text with a growing dictionary of strings, and sorts its suffixes. *)
let compress text =
  let codes = Hashtbl.create 256 in
  for c = 0 to 255 do
    Hashtbl.add codes (String.make 1 (Char.chr c)) c
  done;
  let step (prefix, output) c =
    let longer = prefix ^ String.make 1 c in
    if Hashtbl.mem codes longer then (longer, output)
    else begin
      Hashtbl.add codes longer (Hashtbl.length codes);
      (String.make 1 c, Hashtbl.find codes prefix :: output)
    end
  in
  let last, output = String.fold_left step ("", []) text in
  List.rev (Hashtbl.find codes last :: output)

let last_column text =
  let n = String.length text in
  List.init n (fun i -> String.sub text i (n - i) ^ String.sub text 0 i)
  |> List.sort String.compare
  |> List.map (fun rotation -> rotation.[n - 1])
  |> List.to_seq |> String.of_seq

let () =
  let words = [| "the "; "of "; "machine "; "object "; "type "; "is "; "a "; "class.\n" |] in
  let text = String.concat "" (List.init 350_000 (fun i -> words.(Hashtbl.hash i land 7))) in
  let blocks = List.init 250 (fun i -> last_column (String.sub text (i * 1000) 1000)) in
  Printf.printf "%d %d\n" (List.length (compress text)) (List.length (compress (String.concat "" blocks)))
