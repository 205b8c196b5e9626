let t name f = Printf.printf "%s: %s\n" name (try f () with e -> "raises " ^ Printexc.to_string e)

open Printf

let () =
  t "stars" (fun () -> sprintf "%*d|%-*d|%*d|%.*f|%*.*f|%.*s|%0*d" 4 1 4 2 (-4) 3 2 1. 7 (-1) 2. 5 "a" 5 (-3));
  t "characters" (fun () -> sprintf "%c%C%C%C%5c" 'a' '\'' '"' '\255' 'b');
  t "booleans" (fun () -> sprintf "%b|%6B|%-6B|" true false true);
  t "literals" (fun () -> sprintf "100%%|%@|@%%|@@|@[<v>@]|%,%!@");
  t "counters" (fun () -> sprintf "%n %l %N %L|" 1 (-2) 3 4);
  t "nativeint" (fun () -> sprintf "%nd %nx" (-5n) (-5n));
  t "printers" (fun () -> sprintf "<%a|%t|%d>" (fun () -> string_of_int) 1 (fun () -> "t") 2);
  t "substitution" (fun () -> sprintf "a%(%d%s%)b%d" "[%x/%S]" 255 "s" 7);
  t "type of a format" (fun () -> sprintf "%{%d %S %*f %Lx %b %(%c%)%}" "%i%s%d%e%Ld%B%(%C%)");
  t "concatenation" (fun () -> sprintf ("%d@" ^^ "%s") 1 "a" ^ string_of_format ("a" ^^ "b"));
  t "many arguments" (fun () -> sprintf "%d%d%d%d%d%d%d%d%d%s" 1 2 3 4 5 6 7 8 9 "!");
  t "skipped" (fun () -> sprintf "%_d");
  t "set" (fun () -> sprintf "%[a-z]" "a");
  t "continuation" (fun () -> ksprintf String.uppercase_ascii "%s-%d" "k" 1);
  t "wide" (fun () -> string_of_int (String.length (sprintf "%100000d" 1)));
  t "buffer" (fun () ->
      let b = Buffer.create 1 in
      bprintf b "%d%a%t" 1 Buffer.add_string "two" (fun b -> Buffer.add_char b '3');
      kbprintf Buffer.contents b "%s" "four")

(* Nothing is printed until the last argument, and a partial application can be used again. *)
let () =
  let partial = printf "first %d then %s\n" 1 in
  print_endline "before";
  partial "a";
  partial "b";
  ifprintf stdout "%d%a\n" 1 (fun _ _ -> print_endline "never") ();
  ikfprintf (fun _ -> print_endline "skipped") stdout "%s%(%d%)" "x" "%i" 3;
  kfprintf (fun oc -> output_string oc "after\n") stdout "%a " output_string "during"
