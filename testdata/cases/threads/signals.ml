let send signal = Unix.kill (Unix.getpid ()) signal

let () =
  ignore (Thread.sigmask SIG_BLOCK [ Sys.sigusr1 ]);
  let waiter = Thread.create (fun () -> Printf.printf "%b\n" (Thread.wait_signal [ Sys.sigusr1 ] = Sys.sigusr1)) () in
  Thread.delay 0.003;
  send Sys.sigusr1;
  Thread.join waiter

(* Each thread has its own mask. *)
let () =
  let count () = List.length (Thread.sigmask SIG_BLOCK []) in
  let other () =
    let inherited = count () in
    ignore (Thread.sigmask SIG_BLOCK [ Sys.sigusr2 ]);
    Printf.printf "%d %d " inherited (count ())
  in
  Thread.join (Thread.create other ());
  Printf.printf "%d\n" (count ())

(* A handler's exception ends a read, while another thread waits too. *)
let () =
  let never, _ = Unix.pipe () in
  ignore (Thread.sigmask SIG_BLOCK [ Sys.sigalrm ]);
  ignore (Thread.create Thread.delay 100.);
  ignore (Thread.sigmask SIG_UNBLOCK [ Sys.sigalrm ]);
  Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> raise Exit));
  try
    ignore (Unix.setitimer ITIMER_REAL { it_interval = 0.; it_value = 0.02 });
    print_endline (input_line (Unix.in_channel_of_descr never))
  with Exit -> print_endline "interrupted"
