open Effect
open Effect.Shallow
type _ Effect.t += Next : int Effect.t
let rec serve : type a. (a, unit) continuation -> a -> int -> unit = fun k v n ->
  continue_with k v { retc = Fun.id; exnc = raise; effc = fun (type b) (e : b Effect.t) ->
    match e with
    | Next -> Some (fun (k : (b, _) continuation) ->
        if n < 1 then serve k n (n + 1)
        else discontinue_with k Exit { retc = Fun.id; exnc = raise; effc = fun _ -> None })
    | _ -> None }
let count () =
  let turns = ref 0 in
  while true do
    turns := !turns + 1 + perform Next
  done
let () =
  let k = fiber count in
  serve k () 0
