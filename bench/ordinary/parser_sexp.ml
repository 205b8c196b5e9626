(* Reads s-expressions with their positions, and evaluates them as a small Lisp. *)
type sexp = Atom of string * Lexing.position | Group of sexp list
type value = Number of int | Function of (value list -> value)

let read text =
  let rec items i found =
    if i >= String.length text then (List.rev found, i)
    else
      match text.[i] with
      | ' ' | '\n' -> items (i + 1) found
      | '(' -> let inner, i = items (i + 1) [] in items i (Group inner :: found)
      | ')' -> (List.rev found, i + 1)
      | _ ->
          let rec stop j = if String.contains " \n()" text.[j] then j else stop (j + 1) in
          items (stop i) (Atom (String.sub text i (stop i - i), { Lexing.dummy_pos with pos_cnum = i }) :: found)
  in
  fst (items 0 [])

let number = function Number n -> n | Function _ -> invalid_arg "not a number"
let name = function Atom (s, _) -> s | Group _ -> invalid_arg "not a name"

let rec eval env = function
  | Atom (s, _) -> ( try Number (int_of_string s) with Failure _ -> List.assoc s env)
  | Group [ Atom ("if", _); test; yes; no ] -> eval env (if number (eval env test) <> 0 then yes else no)
  | Group [ Atom ("lambda", _); Group names; body ] ->
      Function (fun values -> eval (List.combine (List.map name names) values @ env) body)
  | Group forms -> (
      match List.map (eval env) forms with Function f :: values -> f values | _ -> invalid_arg "not a function")

let () =
  let binary f = Function (function [ a; b ] -> Number (f (number a) (number b)) | _ -> invalid_arg "arity") in
  let env = [ ("+", binary ( + )); ("-", binary ( - )); ("<", binary (fun a b -> Bool.to_int (a < b))) ] in
  let text = "((lambda (f) (f f 17))\n (lambda (self n) (if (< n 2) n (+ (self self (- n 1)) (self self (- n 2))))))" in
  let total = ref 0 in
  for _ = 1 to 80 do
    List.iter (fun form -> total := !total + number (eval env form)) (read text)
  done;
  Printf.printf "%d\n" !total
