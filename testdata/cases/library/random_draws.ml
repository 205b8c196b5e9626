let t name f = Printf.printf "%s: %s\n" name (try f () with e -> "raises " ^ Printexc.to_string e)

let draws () =
  Printf.printf "%d " (Random.bits ());
  List.iter (fun bound -> Printf.printf "%d " (Random.full_int bound)) [ 1; 1000; 0x3000_0000; 0x4000_0000; 0x7fff_ffff; 0x8000_0000; max_int ];
  Printf.printf "%ld " (Random.int32 Int32.max_int);
  Printf.printf "%Ld " (Random.int64 0x6000_0000_0000_0000L);
  Printf.printf "%nd " (Random.nativeint 1000n);
  Printf.printf "%h " (Random.float 3.);
  Printf.printf "%B\n" (Random.bool ())

let () =
  draws ();
  List.iter (fun seed -> Random.full_init seed; for _ = 1 to 4 do draws () done) [ [||]; [| -7 |]; Array.init 60 Fun.id ];
  let saved = Random.get_state () in
  draws ();
  Random.set_state saved;
  draws ();
  t "zero" (fun () -> string_of_int (Random.int 0));
  t "too large" (fun () -> string_of_int (Random.int 0x4000_0000))
