open Effect.Deep

type _ Effect.t += Next : int Effect.t | Park : unit Effect.t

let total = ref 0
let parked : (unit, unit) continuation Queue.t = Queue.create ()
let lock = Mutex.create ()

let mix n =
  (n * 31 + 7) land 0xffff

let round i =
  let a = Effect.perform Next in
  let sum = ref 0 in
  for j = 1 to 40 do
    sum := mix (!sum + j)
  done;
  Mutex.lock lock;
  total := !total + a + Effect.perform Next;
  Mutex.unlock lock;
  if i mod 50 = 0 then print_int i;
  !sum

let sleeper () =
  let words = List.init 5 string_of_int in
  (try Effect.perform Park with Exit -> ());
  total := !total + List.length words

let numbered f =
  let count = ref 0 in
  try f () with
  | effect Next, k ->
    incr count;
    continue k !count

let work rounds =
  numbered (fun () ->
    for i = 1 to rounds do
      (try ignore (round i) with effect Park, _ -> ());
      if i mod 3 = 0 then (try sleeper () with effect Park, k -> Queue.push k parked);
      if i mod 4 = 0 then Option.iter (fun k -> discontinue k Exit) (Queue.take_opt parked);
      if i mod 300 = 0 then Thread.yield ()
    done)

let () =
  let rounds = read_int () in
  let domain = Domain.spawn (fun () -> work rounds) in
  let thread = Thread.create work rounds in
  work rounds;
  Thread.join thread;
  Domain.join domain;
  print_int !total
