(* A random program, and a digest of what the parser makes of it. *)

let text pick =
  let b = Buffer.create 65536 in
  let add = Buffer.add_string b in
  let name () = add [| "i"; "count"; "total_length"; "x1"; "result"; "width"; "items" |].(pick 7) in
  let rec expr depth =
    match if depth = 0 then pick 4 else pick 11 with
    | 0 -> add (string_of_int (pick 1000))
    | 1 | 2 -> name ()
    | 3 -> if pick 4 = 0 then add "\"some words of text\"" else name ()
    | 4 -> name (); add "("; expr (depth - 1); add ", "; expr (depth - 1); add ")"
    | 5 -> add "(("; expr (depth - 1); add [| ") < ("; ") == (" |].(pick 2); expr (depth - 1); add "))"
    | 6 -> name (); add "[-"; expr (depth - 1); add "]"
    | _ -> expr (depth - 1); add [| " + "; " - "; " * "; " / "; " && "; " || " |].(pick 6); expr (depth - 1)
  in
  let rec block depth =
    add " {\n";
    for _ = 0 to pick 5 do add "    "; statement depth done;
    add "}\n"
  and statement depth =
    match if depth = 0 then pick 5 else pick 8 with
    | 0 | 1 | 2 -> name (); add " = "; expr 3; add ";\n"
    | 3 -> add "/* for its effect */ "; expr 2; add ";\n"
    | 4 -> add "return "; expr 2; add ";\n"
    | 5 -> add "while ("; expr 2; add ")"; block (depth - 1)
    | _ -> add "if ("; expr 2; add ")"; block (depth - 1); if pick 2 = 0 then (add "else"; block (depth - 1))
  in
  while Buffer.length b < 50_000 do
    add "function "; name (); add "(first, second)"; block 2
  done;
  Buffer.contents b

let digest (all : Syntax.definition list) =
  List.fold_left (fun sum (d : Syntax.definition) -> sum + List.length d.body) 0 all
