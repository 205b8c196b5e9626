let queue = Queue.create ()
let lock = Mutex.create ()
let not_empty = Condition.create ()
let not_full = Condition.create ()
let is_closed = ref false

let put x =
  Mutex.lock lock;
  while Queue.length queue = 3 do Condition.wait not_full lock done;
  Queue.add x queue;
  Condition.signal not_empty;
  Mutex.unlock lock

let get () =
  Mutex.lock lock;
  while Queue.is_empty queue && not !is_closed do Condition.wait not_empty lock done;
  let x = Queue.take_opt queue in
  Condition.signal not_full;
  Mutex.unlock lock;
  x

let sums = Array.make 3 0

let rec consume i =
  match get () with
  | Some x -> sums.(i) <- sums.(i) + x; consume i
  | None -> ()

let () =
  let consumers = List.init 3 (Thread.create consume) in
  let producers = List.init 4 (Thread.create (fun p -> for i = 1 to 100 do put ((1000 * p) + i) done)) in
  List.iter Thread.join producers;
  Mutex.lock lock;
  is_closed := true;
  Condition.broadcast not_empty;
  Mutex.unlock lock;
  List.iter Thread.join consumers;
  print_int (Array.fold_left ( + ) 0 sums)
