(* Matches regular expressions by derivatives, which are shared through weak tables. *)
type regex = { id : int; shape : shape }
and shape = Nothing | Empty | Letter of char | Then of regex * regex | Or of regex * regex | Star of regex

module Shared = Weak.Make (struct
  type t = regex

  let key r = match r.shape with
    | Then (a, b) -> (1, a.id, b.id) | Or (a, b) -> (2, a.id, b.id) | Star a -> (3, a.id, 0)
    | Letter c -> (4, Char.code c, 0) | Empty -> (5, 0, 0) | Nothing -> (6, 0, 0)

  let equal a b = key a = key b
  let hash r = Hashtbl.hash (key r)
end)

module Notes = Ephemeron.K1.Make (struct
  type t = regex

  let equal = ( == )
  let hash r = r.id
end)

let shared = Shared.create 64 and notes = Notes.create 64 and count = ref 0
let make shape = incr count; Shared.merge shared { id = !count; shape }
let nothing = make Nothing and empty = make Empty
let ( ++ ) a b = if a == nothing then a else if a == empty then b else make (Then (a, b))
let ( ||| ) a b = if a == nothing || a == b then b else if b == nothing then a else make (Or (a, b))

let rec nullable r =
  try Notes.find notes r
  with Not_found ->
    let answer = match r.shape with
      | Empty | Star _ -> true | Nothing | Letter _ -> false
      | Then (a, b) -> nullable a && nullable b | Or (a, b) -> nullable a || nullable b in
    Notes.add notes r answer;
    answer

let rec derive c r =
  match r.shape with
  | Nothing | Empty -> nothing
  | Letter l -> if l = c then empty else nothing
  | Or (a, b) -> derive c a ||| derive c b
  | Then (a, b) -> derive c a ++ b ||| if nullable a then derive c b else nothing
  | Star a -> derive c a ++ r

let () =
  let a = make (Letter 'a') and b = make (Letter 'b') in
  let pattern = make (Star (a ||| b)) ++ (a ++ ((a ||| b) ++ ((a ||| b) ++ b))) and matches = ref 0 in
  for n = 1 to 40_000 do
    let word = String.init 16 (fun i -> if (n * 40503) lsr i land 1 = 0 then 'a' else 'b') in
    if nullable (String.fold_left (Fun.flip derive) pattern word) then incr matches
  done;
  Printf.printf "%d\n" !matches
