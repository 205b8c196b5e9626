(* A random document, and a digest of what the parser makes of it. *)

let text pick =
  let b = Buffer.create 65536 in
  let add = Buffer.add_string b in
  let word () = add [| {|"id"|}; {|"name"|}; {|"created_at"|}; {|"a \"quoted\" phrase"|}; {|"children"|} |].(pick 5) in
  let rec value depth =
    match if depth = 0 then pick 5 else pick 9 with
    | 0 -> add [| "null"; "true"; "false" |].(pick 3)
    | 1 | 2 -> add (string_of_int (pick 20000 - 500))
    | 3 | 4 -> word ()
    | 5 | 6 -> add "["; for i = 0 to pick 6 do if i > 0 then add ", "; value (depth - 1) done; add "]"
    | _ ->
      add "{\n  ";
      for i = 0 to pick 6 do if i > 0 then add ",\n  "; word (); add ": "; value (depth - 1) done;
      add "\n}"
  in
  add "[[]";
  while Buffer.length b < 50_000 do add ",\n"; value 3 done;
  add "]";
  Buffer.contents b

let digest = function Syntax.List all -> List.length all | _ -> 0
