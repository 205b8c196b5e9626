let channels () =
  let exit, entrance = Unix.pipe () in
  (Unix.in_channel_of_descr exit, Unix.out_channel_of_descr entrance)

(* Each line is more than a pipe holds, and no other gets into it. *)
let () =
  let ic, oc = channels () in
  let write letter = output_string oc (String.make 200_000 letter ^ "\n"); flush oc in
  let writers = List.map (Thread.create write) [ 'a'; 'b'; 'c' ] in
  let lines = List.init 3 (fun _ -> input_line ic) in
  List.iter Thread.join writers;
  let describe line = Printf.printf "%c %b\n" line.[0] (line = String.make 200_000 line.[0]) in
  List.iter describe (List.sort compare lines);
  Printf.printf "%d\n" (pos_out oc + 1)

let () =
  let exit, entrance = Unix.pipe () in
  let idler = Thread.create Thread.delay 0.01 in
  Printf.printf "ready: %b\n" (Thread.wait_timed_read exit 0.002);
  (try ignore (ThreadUnix.timed_read exit (Bytes.create 1) 0 1 0.001)
   with Unix.Unix_error (error, name, _) -> Printf.printf "%s: %s\n" name (Unix.error_message error));
  Thread.join idler;
  let writer = Thread.create (fun () -> ignore (Unix.write entrance (Bytes.create 300_000) 0 300_000); Unix.close entrance) () in
  Printf.printf "ready: %b\n" (Unix.select [ exit ] [] [] 60. = ([ exit ], [], []));
  let buffer = Bytes.create 50_000 in
  let rec count total = match Unix.read exit buffer 0 50_000 with 0 -> total | n -> count (total + n) in
  Printf.printf "%d\n" (count 0);
  Thread.join writer

(* A command ends only after a thread has opened, and written to, a named pipe. *)
let () =
  let path = Filename.temp_file "threads" ".pipe" in
  Sys.remove path;
  Unix.mkfifo path 0o600;
  let feed text = let oc = open_out path in output_string oc text; close_out oc in
  let feeder = Thread.create feed "7\n" in
  Printf.printf "command: %d\n" (Sys.command ("read n < " ^ Filename.quote path ^ "; exit $n"));
  Thread.join feeder;
  let feeder = Thread.create feed "8\n" in
  Printf.printf "system: %b\n" (Unix.system ("read n < " ^ Filename.quote path ^ "; exit $n") = WEXITED 8);
  Thread.join feeder;
  let feeder = Thread.create feed "from a thread\n" in
  print_endline (input_line (open_in path));
  Thread.join feeder;
  Sys.remove path
