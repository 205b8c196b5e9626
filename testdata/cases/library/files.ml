let t name f = Printf.printf "%s: %s\n" name (try f () with e -> "raises " ^ Printexc.to_string e)

let path = Filename.temp_file "library" ".txt"
let n name f = t name (fun () -> string_of_int (f ()))
let fails name f = t name (fun () -> ignore (f ()); "no exception")

let () =
  let oc = open_out path in
  output_string oc "one\r\n\n";
  output_string oc (String.make 150_000 'x');
  for _ = 1 to 70_000 do output_char oc 'y' done;
  output_char oc '\n';
  output_binary_int oc (-2);
  n "position" (fun () -> pos_out oc);
  seek_out oc 1;
  output_byte oc (256 + Char.code 'N');
  fails "range" (fun () -> output_substring oc "ab" 1 2);
  close_out oc;
  close_out oc;
  flush oc;
  fails "write when closed" (fun () -> output_char oc 'a');
  let oc = open_out_gen [ Open_append ] 0 path in
  output_string oc "last";
  flush_all ();
  let ic = open_in path in
  n "length" (fun () -> in_channel_length ic);
  t "line" (fun () -> String.escaped (input_line ic));
  t "empty line" (fun () -> input_line ic);
  n "long line" (fun () -> String.length (input_line ic));
  n "integer" (fun () -> input_binary_int ic);
  n "position" (fun () -> pos_in ic);
  t "unended line" (fun () -> input_line ic);
  fails "end" (fun () -> input_line ic);
  n "input at the end" (fun () -> input ic (Bytes.create 4) 0 4);
  seek_in ic (pos_in ic - 2);
  fails "short read" (fun () -> really_input_string ic 3);
  seek_in ic 0;
  t "again" (fun () -> really_input_string ic 3);
  close_in ic;
  close_out oc;
  fails "read when closed" (fun () -> input_char ic);
  t "digest" (fun () -> Digest.to_hex (Digest.file path));
  Arg.write_arg path [| "a b"; ""; "c" |];
  t "words" (fun () -> String.concat "|" (Array.to_list (Arg.read_arg path)));
  t "scanned" (fun () -> Scanf.bscanf (Scanf.Scanning.open_in path) "%s %s %s %!" (Printf.sprintf "%s%s%s"));
  Sys.remove path;
  Sys.mkdir path 0o700;
  close_out (open_out (Filename.concat path "a"));
  Sys.rename (Filename.concat path "a") (Filename.concat path "b");
  t "directory" (fun () -> Printf.sprintf "%B %s" (Sys.is_directory path) (Sys.readdir path).(0));
  Sys.remove (Filename.concat path "b");
  Sys.rmdir path;
  t "gone" (fun () -> string_of_bool (Sys.file_exists path));
  fails "missing" (fun () -> open_in "no such file");
  fails "variable" (fun () -> Sys.getenv "NO SUCH VARIABLE");
  at_exit (fun () -> print_endline "second");
  at_exit (fun () -> print_endline "first"; exit 0)
