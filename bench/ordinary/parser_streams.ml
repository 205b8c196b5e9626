(* Runs a little language of assignments, read with Genlex from a stream. *)
let lexer = Genlex.make_lexer [ "let"; "="; ";"; "+"; "*"; "("; ")" ]

let accept keyword tokens =
  Stream.peek tokens = Some (Genlex.Kwd keyword) && (Stream.junk tokens; true)

let run text =
  let tokens = lexer (Stream.of_string text) and variables = Hashtbl.create 16 in
  let rec sum () = let x = product () in if accept "+" tokens then x +. sum () else x
  and product () = let x = atom () in if accept "*" tokens then x *. product () else x
  and atom () =
    match Stream.next tokens with
    | Int n -> float n
    | Float x -> x
    | Ident name -> Option.value (Hashtbl.find_opt variables name) ~default:1.
    | Kwd "(" -> let x = sum () in if accept ")" tokens then x else raise Parsing.Parse_error
    | _ -> raise Parsing.Parse_error
  in
  while accept "let" tokens do
    match Stream.next tokens with
    | Ident name when accept "=" tokens ->
        Hashtbl.replace variables name (sum ());
        ignore (accept ";" tokens)
    | _ -> raise Parsing.Parse_error
  done;
  Hashtbl.find variables "v0"

let () =
  let line i = Printf.sprintf "let v%d = (v%d + %d) * 0.25 + rate * 3; (* line %d *)\n" (i mod 9) (i mod 7) i i in
  let text = String.concat "" (List.init 1000 line) in
  print_float (List.fold_left ( +. ) 0. (List.init 200 (fun _ -> run text)))
