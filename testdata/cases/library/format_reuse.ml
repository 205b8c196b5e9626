(* A format is read once, and then used again: each use must be like the first. *)
let attempt f = try f () with Invalid_argument s | Failure s | Scanf.Scan_failure s -> print_endline s
let twice f = f (); f ()

(* One text means different things to Printf, Format and Scanf. *)
let () =
  twice (fun () ->
      Printf.printf "%s@,;\n" "a";
      Format.printf "%s@,;\n" "b";
      Format.print_flush ();
      Scanf.sscanf "c,;\n" "%s@,;\n" print_endline)

(* More formats than are remembered, which differ only in the middle. *)
let () =
  let total = Buffer.create 16 in
  twice (fun () ->
      for i = 1 to 1500 do
        let format = Scanf.format_from_string ("the same start %" ^ string_of_int (i mod 40) ^ "s" ^ string_of_int i ^ " and the same end") "%s" in
        Printf.bprintf total format "x"
      done);
  print_endline (Digest.to_hex (Digest.string (Buffer.contents total)))

(* A format too long to be remembered. *)
let () =
  let format = Scanf.format_from_string (String.make 5000 '-' ^ "%d%s") "%d%s" in
  twice (fun () -> print_endline (Digest.to_hex (Digest.string (Printf.sprintf format 1 "a"))))

(* A format does not change with the bytes that it was made from. *)
let () =
  let bytes = Bytes.of_string "<%d>\n" in
  let format = Scanf.format_from_string (Bytes.unsafe_to_string bytes) "%d" in
  Printf.printf format 10;
  Bytes.set bytes 2 'x';
  Printf.printf format 11

(* A partial application prints nothing, and can be completed many times. *)
let () =
  let show out n = Printf.fprintf out "[%d]" n in
  let partial = Printf.printf "%s %a %d %c %b %a %t %S\n" "first" show in
  print_endline "before";
  let further = partial 1 2 'c' true in
  twice (fun () -> further show 3 (fun out -> output_string out "t") "q\"");
  partial 4 5 'd' false show 6 ignore ""

(* Printers run in order, and may use the same format. *)
let rec nested () n =
  print_int n;
  if n = 0 then "." else Printf.sprintf "(%a %a)" nested (n - 1) nested (n / 2)

let () = print_endline (nested () 3)

(* Substitutions, with arguments on both sides. *)
let () =
  let show f n = Format.fprintf f "[%d]" n in
  twice (fun () ->
      Printf.printf "%s %(%d%) %s %(%s%)\n" "a" "<%x>" 255 "b" "%5s" "c";
      Printf.printf "%s %(%d%) %s %(%s%)\n" "a" "%3d" 7 "b" "%S" "c";
      Format.printf "@[<v %d>%a%(%)%s@]@." 2 show 1 "@," "next";
      Format.printf "@[<%s %d>@<1>%s@,@{<%s>%c@}@]@." "v" 1 "wide" "tag" 'c';
      Printf.ifprintf stdout "%s %(%d%) %a" "a" "%x" 1 (fun _ _ -> assert false) ())

(* A conversion that cannot be printed fails when its turn comes, and a box when it is opened. *)
let () =
  twice (fun () ->
      attempt (fun () ->
          let waiting = Printf.sprintf "%d %[a]" in
          print_endline "not yet";
          print_string (waiting 1 "a"));
      attempt (fun () ->
          let waiting = Format.printf "text@?@[<nonsense>%d@]" in
          print_endline "not yet";
          waiting 1))

(* Padding, on both sides of the widest that needs no call of the machine. *)
let () =
  List.iter
    (fun width -> Printf.printf "%d " (Hashtbl.hash (Printf.sprintf "%*s%*s" width "ab" width "")))
    [ 0; 2; 3; -3; 64; -64; 65; -65; 1000 ];
  Printf.printf "%d " (String.length (Printf.sprintf "%64s%t%-65s%t%640s" "" (fun () -> "") "" (fun () -> "") ""));
  Printf.printf "|%3s|%-3s|%03s|%1s|\n" "a" "b" "c" "long"

(* The ends of the integers, which %d sums itself. *)
let () =
  List.iter
    (fun text ->
      try attempt (fun () -> Scanf.sscanf text "%d%s" (Printf.printf "%d %S\n"))
      with End_of_file -> print_endline "end")
    [ "4611686018427387903"; "4611686018427387904"; "-4611686018427387904"; "-4611686018427387905";
      "+4611686018427387903"; "46116860184273879030"; "9223372036854775808"; "92233720368547758080000";
      "000000000000000000000000012"; "1_000_x"; "-0"; "-"; "+x"; "_1"; "12:"; "12/" ]

(* What is remembered of formats stays small, however many there are and however long. *)
let () =
  let live () = Gc.full_major (); (Gc.stat ()).live_words in
  let stays_small ~count ~length =
    let before = live () in
    for i = 1 to count do
      let text = String.make length '-' ^ string_of_int i in
      ignore (Printf.sprintf (Scanf.format_from_string text ""))
    done;
    print_endline (string_of_bool (live () - before < 200_000))
  in
  stays_small ~count:4000 ~length:500;
  stays_small ~count:40 ~length:50_000
