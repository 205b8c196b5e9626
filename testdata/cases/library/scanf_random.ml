(* Random input against every conversion. An argument sets the rounds. *)
let rounds = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 150
let pick choices = choices.(Random.int (Array.length choices))

let numeric = [| "0"; "1"; "7"; "9"; "12"; "-"; "+"; "_"; "."; "e"; "E"; "0x"; "0o"; "0b"; "p"; "f"; " "; "nan"; "infinity" |]
let textual = [| "a"; "z"; "-"; "]"; " "; "\n"; "\r"; "\t"; "%"; "@"; ","; "true"; "false"; "\""; "'"; "\\"; "n"; "x4"; "1"; "065"; "9" |]

let trial like start pieces widths conversions show =
  let text = "%" ^ pick widths ^ pick conversions in
  let input = pick start ^ String.concat "" (List.init (Random.int 6) (fun _ -> pick pieces)) in
  let finish v count lines tokens = Printf.sprintf "%s after %d %d %d" (show v) count lines tokens in
  let outcome =
    try Scanf.sscanf input (Scanf.format_from_string text like ^^ "%n%l%N") finish
    with e -> Printexc.to_string e
  in
  Printf.printf "%S on %S: %s\n" text input outcome

let () =
  let widths = [| ""; ""; ""; "1"; "2"; "3"; "5" |] and none = [| "" |] in
  for _ = 1 to rounds do
    match Random.int 8 with
    | 0 | 1 -> trial "%d" none numeric widths [| "d"; "i"; "u"; "x"; "o" |] string_of_int
    | 2 | 3 ->
      trial "%f" [| ""; "1"; "0x"; "0x1."; "1." |] numeric (Array.append widths [| ".1"; "4.2"; ".0" |])
        [| "f"; "e"; "F"; "h" |] (Printf.sprintf "%h")
    | 4 ->
      trial "%s" none textual widths
        [| "s"; "s@,"; "s@\n"; "s@%%"; "s@@"; "s a"; "s\n"; "s@ a"; "[a-z]"; "[^a]@,"; "[]a-]"; "[^]-z]"; "[%%%@]"; "[-a]@z" |]
        String.escaped
    | 5 -> trial "%s" [| "\""; "\"\\"; "" |] textual widths [| "S" |] String.escaped
    | 6 -> trial "%c" [| "'"; "'\\"; "" |] textual none [| "C"; "C"; "c"; "c%!" |] Char.escaped
    | _ -> trial "%B" none textual none [| "B" |] string_of_bool
  done
