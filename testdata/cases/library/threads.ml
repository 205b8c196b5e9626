let total = ref 0
let lock = Mutex.create ()

let add n =
  Mutex.lock lock;
  total := !total + n;
  Mutex.unlock lock

let attempt f = try f () with Sys_error message -> print_endline message

let () =
  let threads = List.init 4 (Thread.create add) in
  List.iter Thread.join threads;
  Printf.printf "%d from %d threads\n" !total (List.length (List.sort_uniq compare (List.map Thread.id threads)));
  Thread.join (Thread.create (fun () -> Thread.exit (); print_endline "not reached") ());
  attempt (fun () -> Mutex.unlock lock);
  Mutex.lock lock;
  attempt (fun () -> Mutex.lock lock);
  Thread.join (Thread.create (fun () -> Printf.printf "%b\n" (Mutex.try_lock lock); attempt (fun () -> Mutex.unlock lock)) ());
  print_int (Thread.id (Thread.self ()))
