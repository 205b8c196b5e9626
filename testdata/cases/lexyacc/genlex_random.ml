(* Genlex on random texts. An argument gives the number of rounds. *)
let rounds = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 150
let seed = ref 1

let random n =
  seed := ((!seed * 1103515245) + 12345) land 0xfffffff;
  (!seed lsr 8) mod n

let pieces =
  [| "let"; "x"; "_y'"; "1"; "25"; "."; "e"; "E"; "-"; "+"; "*"; "("; ")"; "(*"; "*)"; " "; " "; "\n"; "\"";
     "\"a\""; "'"; "'c'"; "\\"; "\\n"; "\\065"; "\\9"; "'\\t'"; ","; "<="; "1.5e-3" |]

let piece _ =
  if random 12 = 0 then String.make 1 (Char.chr (random 256)) else pieces.(random (Array.length pieces))

let show : Genlex.token -> string = function
  | Kwd s -> Printf.sprintf "Kwd %S" s
  | Ident s -> Printf.sprintf "Ident %S" s
  | Int n -> Printf.sprintf "Int %d" n
  | Float x -> Printf.sprintf "Float %h" x
  | String s -> Printf.sprintf "String %S" s
  | Char c -> Printf.sprintf "Char %C" c

let () =
  let lexer = Genlex.make_lexer [ "let"; "+"; "("; ")"; "<="; "-" ] in
  for _ = 1 to rounds do
    let text = String.concat "" (List.init (1 + random 6) piece) in
    let input = Stream.of_string text in
    Printf.printf "%S:" text;
    (try Stream.iter (fun token -> Printf.printf " %s to %d;" (show token) (Stream.count input)) (lexer input)
     with e -> print_string (" " ^ Printexc.to_string e));
    print_newline ()
  done
