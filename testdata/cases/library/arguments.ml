let note what s = Printf.printf "%s %s; " what s

let options =
  Arg.[
    ("-u", Unit (fun () -> note "unit" ""), " Takes nothing");
    ("-n", Int (fun n -> note "int" (string_of_int n)), "N A number");
    ("--float", Float (fun x -> note "float" (string_of_float x)), "a b\tA float");
    ("-b", Bool (fun b -> note "bool" (string_of_bool b)), "");
    ("-s", Symbol ([ "x"; "y" ], note "symbol"), " One of two");
    ("-t", Tuple [ String (note "first"); String (note "second") ], "word");
    ("-e", Expand (fun s -> [| "-n"; s |]), " Expands");
    ("-r", Rest_all (List.iter (note "all")), " The rest at once");
    ("--", Rest (note "rest"), " The rest");
  ]

let anonymous word = if word = "bad" then raise (Arg.Bad "not that") else note "word" word

let () =
  List.iter
    (fun line ->
       let current = ref 0 and words = ref (Array.of_list (String.split_on_char ' ' ("p " ^ line))) in
       let first_line message = List.hd (String.split_on_char '\n' message) in
       (try Arg.parse_and_expand_argv_dynamic current words (ref options) anonymous "usage" with
        | Arg.Bad message -> note "bad" (first_line message)
        | Arg.Help message -> note "help" (first_line message));
       Printf.printf "at %d\n" !current)
    [ "a -u -n 3 --float=1.5 -b true -s y -t 1 2 -e 4 -- -u z"; "-r a -u"; "-n"; "-n x"; "-n=x"; "-u=1"; "-s z";
      "-t 1"; "-q"; "-q=1"; "-"; "a bad"; "--help"; "-b 1"; "--float x" ];
  print_string (Arg.usage_string options "plain");
  print_string (Arg.usage_string (Arg.align options) "aligned");
  print_string (Arg.usage_string (Arg.align ~limit:5 options) "limited");
  try Arg.parse_argv ~current:(ref 0) [| "p"; "-help" |] (Arg.align []) ignore "u" with Arg.Help m -> print_string m
