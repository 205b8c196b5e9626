type _ Effect.t += Ask : string -> int Effect.t

let area () =
  let width = Effect.perform (Ask "width") in
  width * Effect.perform (Ask "height")

let () =
  let result =
    try area () + 1 with
    | effect Ask question, k ->
      Effect.Deep.continue k (String.length question)
  in
  print_int result
