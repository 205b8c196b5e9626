(* ocaml: 5.3 *)
(* A round-robin scheduler with fork, yield and one-place mailboxes. A token goes round a
   small ring; then a crowd of 100,000 fibers, all suspended at once, meets at a barrier. *)
open Effect
open Effect.Deep

type 'a mailbox = { mutable value : 'a option; readers : ('a, unit) continuation Queue.t }
type barrier = { size : int; waiting : (unit, unit) continuation Queue.t }

type _ Effect.t +=
  | Fork : (unit -> unit) -> unit Effect.t
  | Yield : unit Effect.t
  | Take : 'a mailbox -> 'a Effect.t
  | Meet : barrier -> unit Effect.t

let ready : (unit -> unit) Queue.t = Queue.create ()
let switches = ref 0
let most_waiting = ref 0
let wake k v = Queue.push (fun () -> continue k v) ready

let rec spawn f =
  match f () with
  | () -> ()
  | effect Fork g, k -> Queue.push (fun () -> spawn g) ready; wake k ()
  | effect Yield, k -> wake k ()
  | effect Take box, k ->
    (match box.value with
     | Some v -> box.value <- None; wake k v
     | None -> Queue.push k box.readers)
  | effect Meet b, k ->
    Queue.push k b.waiting;
    most_waiting := max !most_waiting (Queue.length b.waiting);
    if Queue.length b.waiting = b.size then begin
      Queue.iter (fun k -> wake k ()) b.waiting;
      Queue.clear b.waiting
    end

let run main =
  spawn main;
  while not (Queue.is_empty ready) do
    incr switches;
    Queue.pop ready ()
  done

let mailbox () = { value = None; readers = Queue.create () }

let put box v =
  match Queue.take_opt box.readers with Some k -> wake k v | None -> box.value <- Some v

let mix h x = (h * 31 + x) land 0x3fffffff

let ring size laps =
  let boxes = Array.init size (fun _ -> mailbox ()) in
  run (fun () ->
    for i = 0 to size - 1 do
      perform (Fork (fun () ->
        for lap = 1 to laps do
          let token = perform (Take boxes.(i)) in
          if lap land 3 = 0 then perform Yield;
          put boxes.((i + 1) mod size) (mix token i)
        done))
    done;
    put boxes.(0) 1);
  Option.get boxes.(0).value

let crowd size phases =
  let barrier = { size; waiting = Queue.create () } and hash = ref 0 in
  run (fun () ->
    for id = 1 to size do
      perform (Fork (fun () ->
        let own = ref id in
        for phase = 1 to phases do
          own := mix !own (phase + !hash);
          perform (Meet barrier);
          hash := mix !hash !own
        done))
    done);
  !hash

let () =
  Printf.printf "ring: %d\n" (ring 101 20_000);
  Printf.printf "crowd: %d\n" (crowd 100_000 8);
  Printf.printf "switches: %d\nmost waiting: %d\n" !switches !most_waiting
