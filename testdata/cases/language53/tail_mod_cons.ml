(* [@tail_mod_cons] under each kind of block and in each kind of context. *)
let show list = print_endline (String.concat " " (List.map string_of_int list))
let noisy n = print_int n; n

let[@tail_mod_cons] rec map f = function [] -> [] | x :: rest -> f x :: map f rest
let () = show (map noisy [ 1; 2; 3 ])

let[@tail_mod_cons] rec filter keep = function
  | [] -> []
  | x :: rest when keep x -> x :: filter keep rest
  | _ :: rest -> filter keep rest

let[@tail_mod_cons] rec twice = function [] -> [] | x :: rest -> x :: (if x < 0 then [] else x :: twice rest)
let () = show (twice (filter (fun n -> n <> 2) [ 1; 2; 3; -1; 4 ]))

(* The other fields come first. *)
type both = Nil | Both of int * both * int

let[@tail_mod_cons] rec both n = if n = 0 then Nil else Both (noisy n, both (n - 1), noisy n)
let () = ignore (both 2); print_newline ()

type tree = Leaf of int | Node of tree * tree

let[@tail_mod_cons] rec left_last = function
  | Leaf n -> Leaf (noisy n)
  | Node (l, r) -> Node ((left_last [@tailcall]) l, left_last r)

let[@tail_mod_cons] rec right_last = function
  | Leaf n -> Leaf (noisy n)
  | Node (l, r) -> Node ((right_last [@tailcall false]) l, right_last r)

let tree = Node (Node (Leaf 1, Leaf 2), Leaf 3)
let () = Printf.printf " %b\n" (left_last tree = tree && right_last tree = tree)

(* Records, tuples, polymorphic variants and inline records. *)
type chain = { next : chain option; mutable mark : float }
type inline = Stop | Go of { count : int; rest : inline }

let[@tail_mod_cons] rec chain n = { next = (if n = 0 then None else Some (chain (n - 1))); mark = float n }
let[@tail_mod_cons] rec tags n = if n = 0 then `End else `More (n, tags (n - 1))
let[@tail_mod_cons] rec inline n = if n = 0 then Stop else Go { count = n; rest = inline (n - 1) }

let () =
  Printf.printf "%b %b %b\n"
    (chain 1 = { next = Some { next = None; mark = 0. }; mark = 1. })
    (tags 2 = `More (2, `More (1, `End)))
    (inline 1 = Go { count = 1; rest = Stop })

(* Mutual and nested functions, and calls of functions without the attribute. *)
let[@tail_mod_cons] rec evens = function [] -> [] | x :: rest -> x :: odds rest
and[@tail_mod_cons] odds = function [] -> List.rev [ 8; 9 ] | _ :: rest -> evens rest

let[@tail_mod_cons] rec flatten = function
  | [] -> []
  | first :: others ->
    let[@tail_mod_cons] rec append = function [] -> flatten others | x :: rest -> x :: append rest in
    append first

let () = show (evens [ 1; 2; 3 ]); show (odds []); show (flatten [ [ 1; 2 ]; []; [ 3 ] ])

let source = object method rest a b = [ a; b ] end
let[@tail_mod_cons] rec sends n = if n = 0 then source#rest (noisy 1) (noisy 2) else n :: sends (n - 1)
let () = show (sends 0); show (sends 1)

(* Handlers. A call in the body of a try is not a tail call. *)
let[@tail_mod_cons] rec parse = function
  | [] -> []
  | word :: rest -> (
    match int_of_string word with
    | 0 -> ( try 0 :: parse rest with Exit -> -1 :: parse [ "7" ])
    | 99 -> raise Exit
    | n -> n :: parse rest
    | exception Failure _ -> parse rest)

let () = show (parse [ "1"; "x"; "0"; "2"; "99" ])

(* Partial and over-application, and use as a value. *)
let[@tail_mod_cons] rec down step n = if n <= 0 then [] else n :: (let again = down step in again (n - step))
let () = List.iter show (List.map (down 2) [ 3; 4 ])
