open Semaphore

let attempt f = try f () with e -> print_endline (Printexc.to_string e)

let () =
  let seats = Counting.make 2 and inside = ref 0 and most = ref 0 in
  let visit _ =
    Counting.acquire seats;
    incr inside;
    most := max !most !inside;
    Thread.delay 0.002;
    decr inside;
    Counting.release seats
  in
  List.iter Thread.join (List.init 6 (Thread.create visit));
  Printf.printf "%d at most, %d left\n" !most (Counting.get_value seats);
  attempt (fun () -> ignore (Counting.make (-1)));
  attempt (fun () -> Counting.release (Counting.make max_int))

let () =
  let ping = Binary.make true and pong = Binary.make false in
  let play mine theirs word () =
    for _ = 1 to 3 do Binary.acquire mine; print_string word; Binary.release theirs done
  in
  let other = Thread.create (play pong ping "pong\n") () in
  play ping pong "ping " ();
  Thread.join other;
  Binary.release ping;
  let first = Binary.try_acquire ping in
  Printf.printf "%b %b\n" first (Binary.try_acquire ping)
