let () =
  let rung = Semaphore.Binary.make false in
  Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> Semaphore.Binary.release rung));
  ignore (Unix.setitimer ITIMER_REAL { it_interval = 0.; it_value = 0.02 });
  Thread.join (Thread.create Semaphore.Binary.acquire rung);
  print_endline "woken"
