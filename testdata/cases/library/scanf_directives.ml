let t name f = Printf.printf "%s: %s\n" name (try f () with e -> "raises " ^ Printexc.to_string e)

open Scanf

let number input = bscanf input " %d" Fun.id

let () =
  t "several" (fun () -> sscanf "12 ab 3.5 -7 9" "%d %s %f %ld %Lx" (Printf.sprintf "%d %s %g %ld %Ld"));
  t "skipped" (fun () -> sscanf "1 two 3" "%_d %_s %d" string_of_int);
  t "look" (fun () -> sscanf "ab" "%0c%c%n" (Printf.sprintf "%c %c %d"));
  t "readers" (fun () -> sscanf "1 2 3" "%r%_r%r" number number number (Printf.sprintf "%d %d"));
  t "too large" (fun () -> sscanf "99999999999999999999" "%d" string_of_int);
  t "literal" (fun () -> sscanf "a=1" "a:%d" string_of_int);
  t "handler" (fun () -> ksscanf "x" (fun _ e -> Printexc.to_string e) "%d" string_of_int);
  t "receiver fails" (fun () -> sscanf "1" "%d" (fun _ -> failwith "mine"));
  t "star" (fun () -> sscanf "1" "%*d" (fun _ _ -> ""));
  t "printer" (fun () -> sscanf "1" "%t" (fun _ -> ""));
  t "format" (fun () -> sscanf {|"<%x>"|} "%{%d%}" (fun f -> Printf.sprintf f 255));
  t "wrong format" (fun () -> sscanf {|"%s"|} "%{%d%}" string_of_format);
  t "substitution" (fun () -> sscanf {|"%x;"ff;2|} "%(%d%)%d" (fun f -> Printf.sprintf "%s %d %d" (string_of_format f)));
  t "from string" (fun () -> string_of_format (format_from_string "%f" "%d"));
  t "sscanf_format" (fun () -> sscanf_format {|"%i!"|} "%d" (fun f -> Printf.sprintf f 1));
  t "unescaped" (fun () -> unescaped {|a\tb\065\x41\\|});
  t "bad escape" (fun () -> unescaped {|\q|});
  t "state" (fun () ->
      let input = Scanning.from_string "1 2" in
      let first = Scanning.beginning_of_input input in
      let a = number input in
      let b = number input in
      Printf.sprintf "%B %d %d %B %s" first a b (Scanning.end_of_input input) (Scanning.name_of_input input))

let () = Scanf.sscanf "ab\n" "%2[a-z]%l" (Printf.printf "%s, then line %d\n")
