let in_domain f = Domain.join (Domain.spawn f)

let () =
  Random.init 7;
  let first = in_domain (fun () -> Random.int 1000) in
  let second = in_domain (fun () -> Random.init 1; Random.int 1000) in
  Printf.printf "%d %d %d\n" first second (Random.int 1000)

let () =
  let find pattern text = ignore (Str.search_forward (Str.regexp pattern) text 0) in
  find "b+" "abbc";
  in_domain (fun () -> find "z" "xxxxz");
  print_endline (Str.matched_string "abbc")

let () =
  Filename.set_temp_dir_name "outer";
  in_domain (fun () -> print_endline (Filename.get_temp_dir_name ()); Filename.set_temp_dir_name "inner");
  print_endline (Filename.get_temp_dir_name ())

let () =
  Format.fprintf Format.str_formatter "main";
  in_domain (fun () ->
      Format.set_margin 10;
      Format.printf "@[<hov>one@ two@ three@ four@]@.unflushed\n";
      Format.fprintf (Format.get_str_formatter ()) "own";
      Format.print_string (Format.flush_str_formatter ()));
  Format.printf " %d %s@." (Format.get_margin ()) (Format.flush_str_formatter ());
  let key = Format.synchronized_formatter_of_out_channel stdout in
  let say text = Format.fprintf (Domain.DLS.get key) text in
  say "held@\n";
  in_domain (fun () -> say "passed@.");
  say "@?"
