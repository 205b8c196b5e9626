let () =
  let exit, _ = Unix.pipe () in
  let reader = Thread.create (fun () -> Unix.read exit (Bytes.create 1) 0 1) () in
  Thread.yield ();
  Unix.close exit;
  let same_number, entrance = Unix.pipe () in
  ignore (Unix.write_substring entrance "x" 0 1);
  Thread.join reader;
  Printf.printf "%b %d\n" (same_number = exit) (Unix.read same_number (Bytes.create 1) 0 1)
