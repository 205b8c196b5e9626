let t name f = Printf.printf "%s: %s\n" name (try f () with e -> "raises " ^ Printexc.to_string e)

open Format

let narrow format = kdprintf (fun print -> asprintf "%t%t" (fun f -> pp_set_margin f 12) print) format

let items format =
  let buffer = make_symbolic_output_buffer () in
  let show = function
    | Output_string s -> s
    | Output_flush -> "flush"
    | Output_newline -> "newline"
    | Output_spaces n -> sprintf "spaces %d" n
    | Output_indent n -> sprintf "indent %d" n
  in
  let contents _ = String.concat "|" (List.map show (flush_symbolic_output_buffer buffer)) in
  kfprintf contents (formatter_of_symbolic_output_buffer buffer) format

let tagged format =
  let b = Buffer.create 1 in
  let f = formatter_of_buffer b in
  pp_set_tags f true;
  kfprintf (fun f -> pp_print_flush f (); Buffer.contents b) f format

let () =
  t "boxes" (fun () -> narrow "@[<v 2>a@,b@]@ @[<hov>ccccc@ ddddd@ eeeee@]@ @[<1>f@ ggggggggggg@]");
  t "computed box" (fun () -> narrow "@[<%s %d>aaaaaaa@ bbbbbbb@]" "hv" 3);
  t "bad box" (fun () -> asprintf "@[<wide>a@]");
  t "breaks" (fun () -> narrow "@[<v>a@;b@;<1 4>c@;< 2 >d@;<x>e@]");
  t "widths" (fun () -> narrow "@[@<1>%s@ b@ @<20>c@ d@]" "aaaaaaaaaaaaaaaaaa");
  t "escapes" (fun () -> asprintf "@@ @%% @%d @x %@ @" 1);
  t "pieces" (fun () -> items "@[<v 1>a b%d%s%c%%@z@,@\n%,@]@?x@." 1 "" 'c');
  t "tags" (fun () -> tagged "@{<a>x@{<b %d>y@}@{z@}" 1);
  t "string printers" (fun () -> sprintf "@[<v>%a@,%t@]" (fun () -> string_of_int) 1 (fun () -> "t"));
  t "substitution" (fun () -> asprintf "@[<v>%(%d%)@,z@]" "%d@,y" 1);
  t "lists" (fun () -> narrow "@[%a@]" (pp_print_list ~pp_sep:pp_print_space pp_print_int) (List.init 12 Fun.id));
  t "text" (fun () -> narrow "@[%a@]" pp_print_text "one two  three\nfour five six ");
  t "option" (fun () -> asprintf "%a%a" (pp_print_option pp_print_float) (Some 1.) (pp_print_option pp_print_bool) None);
  t "geometry" (fun () -> pp_set_geometry str_formatter ~max_indent:5 ~margin:5; "");
  t "small geometry" (fun () -> pp_set_geometry str_formatter ~max_indent:1 ~margin:5; "");
  t "str_formatter" (fun () -> fprintf str_formatter "@[<v>a@ b"; flush_str_formatter ());
  ifprintf std_formatter "@[<%d>%a@]" 1 pp_print_int 2;
  printf "@[<v>flushed@ at exit"
