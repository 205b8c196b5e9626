(* Evaluates arithmetic with parser combinators over lists of characters. *)
let return x input = Ok (x, input)
let ( let* ) p f input = Result.bind (p input) (fun (x, rest) -> f x rest)
let ( <|> ) p q input = match p input with Error _ -> q input | ok -> ok

let satisfy name test = function
  | c :: rest when test c -> Ok (c, rest)
  | _ -> Error ("expected " ^ name)

let char c = satisfy (Char.escaped c) (Char.equal c)
let rec many p input = (some p <|> return []) input
and some p = let* first = p in let* rest = many p in return (first :: rest)

let number =
  let* digits = some (satisfy "a digit" (fun c -> '0' <= c && c <= '9')) in
  return (int_of_string (String.of_seq (List.to_seq digits)))

let chain operand symbol f =
  let* first = operand in
  let* rest = many (let* _ = char symbol in operand) in
  return (List.fold_left (fun a b -> f a b mod 1_000_003) first rest)

let sum =
  let rec sum = lazy (chain (chain atom '*' ( * )) '+' ( + ))
  and atom input = (number <|> let* _ = char '(' in let* x = Lazy.force sum in let* _ = char ')' in return x) input in
  Lazy.force sum

let rec text depth n =
  if depth = 0 then string_of_int n
  else Printf.sprintf "(%s+%s*%d)" (text (depth - 1) (n + 1)) (text (depth - 1) (n * 3)) depth

let () =
  let input = List.of_seq (String.to_seq (text 9 5)) and total = ref 0 in
  for _ = 1 to 700 do
    total := !total + Result.fold (sum input) ~ok:fst ~error:failwith
  done;
  Printf.printf "%d\n" !total
