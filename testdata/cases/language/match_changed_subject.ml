(* A guard or a lazy pattern changes the value that is being matched. *)
type shape = Circle of float | Label of string * int
type slot = { mutable shape : shape; stale : bool }
type cell = Cell of { mutable held : string option }
type point = { mutable x : float; y : float }

let show name result = Printf.printf "%s: %s\n" name result

(* Cases that share a test share one reading of the field. *)
let () =
  let r = ref (Some "old") in
  show "one reading" (match r with
    | { contents = None } -> "none"
    | _ when (r := None; false) -> "guard"
    | { contents = Some s } -> s)

let () =
  let r = ref 1 in
  show "bound before the guard" (match r with
    | { contents = n } when (r := 2; n = 0) -> "guard"
    | { contents = 2 } -> "new"
    | { contents = n } -> string_of_int n)

(* Nothing is read before a case asks for it. *)
let () =
  let r = ref 1 in
  show "read late" (match r with
    | _ when (r := 2; false) -> "guard"
    | { contents = 2 } -> "new"
    | _ -> "old")

(* A case that looks inside a constructor again reads again. *)
let () =
  let r = ref 0 in
  show "read again" (match Some r with
    | Some { contents = 1 } -> "one"
    | _ when (r := 7; false) -> "guard"
    | Some { contents = n } -> string_of_int n
    | None -> "none")

let () =
  let s = { shape = Label ("hi", 40); stale = true } in
  show "nested" (match [ s ] with
    | [ { shape = Circle r; _ } ] -> string_of_float r
    | [ { stale = true; _ } ] when (s.shape <- Circle 2.; false) -> "guard"
    | [ { shape = Label (text, _); _ } ] -> text
    | _ -> "other")

let () =
  let (Cell c as cell) = Cell { held = Some "inline" } in
  show "inline record" (match cell with
    | Cell { held = None } -> "none"
    | Cell _ when (c.held <- None; false) -> "guard"
    | Cell { held = Some s } -> s)

let () =
  let p = { x = 1.; y = 2. } in
  show "float record" (match p with
    | { x = 0.; _ } -> "zero"
    | _ when (p.x <- 0.; false) -> "guard"
    | { x; y } -> string_of_float (x +. y))

let () =
  let a = [| Some "cell"; None |] in
  show "array" (match a with
    | [| None; _ |] -> "none"
    | [| _; _ |] when (a.(0) <- None; false) -> "guard"
    | [| Some s; _ |] -> s
    | _ -> "other")

exception Holding of string option ref

let () =
  let r = ref (Some "raised") in
  show "handler" (try raise (Holding r) with
    | Holding { contents = None } -> "none"
    | Holding _ when (r := None; false) -> "guard"
    | Holding { contents = Some s } -> s)

let () =
  let r = ref (Some "or") in
  show "or-pattern" (match r, 1 with
    | { contents = None }, _ -> "none"
    | _, (1 | 2) when (r := None; false) -> "guard"
    | { contents = Some s }, _ -> s)

(* Forcing is the program's own code too, and goes from left to right. *)
let () =
  let r = ref "before" in
  let { contents = left }, lazy (), { contents = right } = Fun.id (r, lazy (r := "after"), r) in
  show "let" (left ^ " " ^ right)

let () =
  let noisy name value = lazy (print_string name; value) in
  let pick = function
    | _, lazy true, lazy true -> "first"
    | lazy true, _, lazy false -> "second"
    | _ -> "third" in
  show " forcing" (pick (noisy "a" true, noisy "b" false, noisy "c" false))
