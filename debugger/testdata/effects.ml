open Effect
type _ Effect.t += Ask : string -> int Effect.t | Log : string -> unit Effect.t
let work n =
  let a = perform (Ask "a") in
  perform (Log "got a");
  a + perform (Ask "b") * n
let logged f =
  try f () with
  | effect Log text, k ->
    print_endline text;
    Deep.continue k ()
let () =
  let base = 10 in
  let total =
    match logged (fun () -> work 2) with
    | sum -> sum
    | effect Ask name, k ->
      let answer = String.length name in
      Deep.continue k answer
  in
  print_int (total + base)
