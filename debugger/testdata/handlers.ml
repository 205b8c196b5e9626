open Effect
open Effect.Deep
type suit = Hearts | Clubs
type _ Effect.t += Get : suit Effect.t | Abort : unit Effect.t
let pair x =
  let s = perform Get in
  (x, s)
let fails x =
  print_string "a";
  perform Abort;
  print_string "b";
  x
let run f x default =
  try_with f x { effc = fun (type a) (e : a Effect.t) ->
    match e with
    | Get -> Some (fun (k : (a, _) continuation) ->
        continue k Clubs)
    | Abort -> Some (fun _ ->
        default)
    | _ -> None }
let generate (type e) (items : e list) (unused : e) =
  let module M = struct type _ Effect.t += Yield : e -> unit Effect.t end in
  let count = ref 0 in
  match List.iter (fun item -> perform (M.Yield item)) items with
  | () -> !count
  | effect M.Yield v, k ->
    incr count;
    let r = continue k () in
    r + 0
let () =
  let p = run pair Hearts (Clubs, Clubs) in
  let q = run fails true false in
  let n = generate [Hearts; Clubs] Hearts in
  ignore (p, q, n);
  ignore (pair 1)
