external id : 'a -> 'a = "%identity"

exception Finally_raised of exn

let const v _ = v
(*$ since 5.2 *)
let compose f g x = f (g x)
(*$ end *)
let flip f a b = f b a
let negate p v = not (p v)
let clean_up finally = try finally () with e -> raise (Finally_raised e)

let protect ~finally work =
  match work () with
  | result -> clean_up finally; result
  | exception e -> clean_up finally; raise e
