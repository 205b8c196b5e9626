let total = ref 0
let lock = Mutex.create ()

let add n =
  for _ = 1 to 50 do
    Mutex.lock lock;
    let before = !total in
    Thread.yield ();
    total := before + n;
    Mutex.unlock lock
  done

let attempt f = try f () with Sys_error message -> print_endline message

let () =
  let threads = List.init 4 (Thread.create add) in
  List.iter Thread.join threads;
  Printf.printf "%d from %d threads\n" !total (List.length (List.sort_uniq compare (List.map Thread.id threads)));
  attempt (fun () -> Mutex.unlock lock);
  attempt (fun () -> Condition.wait (Condition.create ()) lock);
  Mutex.lock lock;
  attempt (fun () -> Mutex.lock lock);
  Thread.join (Thread.create (fun () -> Printf.printf "%b\n" (Mutex.try_lock lock); attempt (fun () -> Mutex.unlock lock)) ());
  Mutex.unlock lock;
  Printf.printf "%b %d\n" (lock = Mutex.create ()) (Thread.id (Thread.self ()))

(* A thread that holds the lock whenever it gives way does not keep it from the others. *)
let () =
  let served = ref false in
  Mutex.lock lock;
  let other = Thread.create (fun () -> Mutex.lock lock; served := true; Mutex.unlock lock) () in
  while not !served do
    Thread.yield ();
    Mutex.unlock lock;
    Mutex.lock lock
  done;
  Mutex.unlock lock;
  Thread.join other;
  print_endline "served"
