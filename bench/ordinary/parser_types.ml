(* Infers the types of terms by unification, and prints them in boxes. *)
type term = Var of string | Fun of string * term | App of term * term
type typ = Arrow of typ * typ | Unknown of (int, typ) Either.t ref

let counter = Atomic.make 0
let fresh () = Unknown (ref (Either.Left (Atomic.fetch_and_add counter 1)))
let rec head = function Unknown { contents = Either.Right t } -> head t | t -> t

let rec unify a b =
  match (head a, head b) with
  | Unknown x, Unknown y when x == y -> ()
  | Unknown x, t | t, Unknown x -> x := Either.right t
  | Arrow (a, b), Arrow (c, d) -> unify a c; unify b d

let rec infer env = function
  | Var x -> List.assoc x env
  | Fun (x, body) -> let t = fresh () in Arrow (t, infer ((x, t) :: env) body)
  | App (f, x) ->
      let result = fresh () in
      let argument = infer env x in
      unify (infer env f) (Arrow (argument, result));
      result

let rec print out t =
  match head t with
  | Arrow (a, b) -> Format.fprintf out "@[<hov 1>(%a ->@ %a)@]" print a print b
  | Unknown x -> Format.fprintf out "'t%d" (Option.get (Either.find_left !x))

let () =
  let compose = Fun ("f", Fun ("g", Fun ("x", App (Var "f", App (Var "g", Var "x"))))) in
  let rec tower n = if n = 0 then compose else App (App (compose, compose), tower (n - 1)) in
  let size = ref 0 in
  for round = 1 to 12_000 do
    Atomic.set counter 0;
    size := !size + String.length (Format.asprintf "%a@." print (infer [] (tower (round mod 20))))
  done;
  Format.printf "%d@." !size
