package generate

// This file has the templates that perform and handle effects, and that start threads.
//
// The engines count steps differently, so they switch threads at different places. A program
// therefore waits for each thread as soon as it has started it.

// UsesEffects reports whether the program of a seed may use effects, and so needs OCaml 5.3.
func UsesEffects(seed uint64) bool { return seed%5 != 0 }

// effectsPrelude follows prelude. The rounds of a program run under served, and its globals
// under no handler.
const effectsPrelude = `open Effect
open Effect.Deep
type _ Effect.t += Ask : int Effect.t | Tell : int -> unit Effect.t | Scale : float * int -> float Effect.t | Pause : unit Effect.t
let show_exn = function
  | Unhandled _ -> show_string "Unhandled" | Continuation_already_resumed -> show_string "Resumed"
  | Lazy.Undefined -> show_string "Undefined" | e -> show_exn e
let served f =
  try f () with
  | effect Ask, k -> continue k (!trace land 15)
  | effect Tell n, k -> ignore (note n); continue k ()
  | effect Scale (a, n), k when !phase < 2 -> continue k (a *. float n)
  | effect Pause, k -> continue k ()
let answering (answer : unit -> int) f =
  try_with f () { effc = fun (type a) (e : a Effect.t) ->
    match e with Ask -> Some (fun (k : (a, _) continuation) -> continue k (answer ())) | _ -> None }
let with_state start f =
  let rec go : type a. int -> (a, _) Shallow.continuation -> a -> _ = fun state k v ->
    Shallow.continue_with k v { retc = (fun x -> ignore (note state); x); exnc = raise;
      effc = fun (type b) (e : b Effect.t) ->
        match e with
        | Ask -> Some (fun (k : (b, _) Shallow.continuation) -> go state k state)
        | Tell n -> Some (fun (k : (b, _) Shallow.continuation) -> go n k ())
        | _ -> None }
  in
  go start (Shallow.fiber f) ()
let parked : (unit, unit) continuation Queue.t = Queue.create ()
let park f = try f () with effect Pause, k -> Queue.push k parked
let unpark () = Option.iter (fun k -> continue k ()) (Queue.take_opt parked)
let cancel e = Option.iter (fun k -> discontinue k e) (Queue.take_opt parked)
let rec at_depth n f = if n <= 0 then f () else let x = at_depth (n - 1) f in ignore (note n); x
let in_thread f =
  let result = ref (Error Plain) in
  Thread.join (Thread.create (fun () -> result := try Ok (f ()) with e -> Error e) ());
  match !result with Ok x -> x | Error e -> raise e
`

// effectRules is in the form of optimisedRules.
const effectRules = `
int
perform Ask
perform Ask
perform Ask + perform Ask * $int
let @a = $box in let @x = @a.count in (try perform Pause with effect Pause, @k -> @a.count <- $int; continue @k ()); @x - @a.count
let @a = $ints and @r = ref 0 in (try for @j = 0 to 11 do @r := !@r + @a.(1) + perform Ask done with effect Ask, @k -> @a.(1) <- $int; continue @k (!@r : int)); !@r

float
perform (Scale ($float, $int))
let @r = ref $float in for @i = 0 to 3 do @r := !@r *. 0.5 +. perform (Scale (!@r, @i)) done; !@r

unit
perform (Tell $int)
perform Pause
park (fun () -> $unit; perform Pause; $unit)
park (fun () -> let @a = $U in let @b:U = @a in try perform Pause; $unit; perform Pause with Number @c:int -> $unit)
unpark ()
unpark ()
cancel (Number $int)
`

// handlerRules adds to anyTypeRules.
const handlerRules = `
try $T with effect Ask, @k -> continue @k ($int : int)
try $T with effect Tell @a:int, @k -> $unit; continue @k ()
try $T with effect Tell @a:int, _ when $bool -> $T ~ | Plain -> $T
try $T with effect Ask, @k -> if $bool then discontinue @k (Number $int) else continue @k 1
try $T with effect Ask, @k -> let @r : %T = continue @k ($int : int) in $unit; if !phase = 2 && $bool then continue @k 0 else @r
match $U with @a:U -> $T ~ | effect Scale (@b:float, @c:int), @k when $bool -> continue @k ($float : float) ~ | exception Number @d:int -> $T
answering (fun () -> $int) (fun () -> $T)
with_state $int (fun () -> $T)
let @a = $U in let @b:U = @a in perform (Tell $int); $T
at_depth ($int land 127) (fun () -> $T)
in_thread (fun () -> served (fun () -> $T))
`
