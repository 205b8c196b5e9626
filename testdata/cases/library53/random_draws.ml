(* The draws of a seeded generator, over bounds and ranges of every width. The argument is the
   number of rounds. *)
let rounds = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 20
let log = Buffer.create 1024
let note format = Printf.bprintf log (format ^^ " ")

let summarise name draw =
  Buffer.clear log;
  for _ = 1 to rounds do draw () done;
  Printf.printf "%s %s\n" name (Digest.to_hex (Digest.string (Buffer.contents log)))

(* Ends on either side of each width that changes the method. *)
let edges =
  let around bit = [ (1 lsl bit) - 2; (1 lsl bit) - 1; 1 lsl bit; (1 lsl bit) + 1 ] in
  let positive = [ 1; 6; max_int - 1; max_int ] @ List.concat_map around [ 29; 30; 31; 32; 61 ] in
  (0 :: min_int :: positive) @ List.map Int.neg positive

let wide_edges = Int64.[ min_int; succ min_int; pred max_int; max_int; shift_left 1L 62 ] @ List.map Int64.of_int edges
let pick l = List.nth l (Random.int (List.length l))
let guarded f = try f () with Invalid_argument name -> note "%s" name

let ranges ends draw () =
  for _ = 1 to 20 do
    let min = pick ends in
    let max = pick ends in
    guarded (fun () -> draw ~min ~max)
  done

let () =
  Printf.printf "unseeded %d\n" (Random.int 1000);
  List.iter
    (fun seed -> Random.full_init seed; Printf.printf "%Lx\n" (Random.bits64 ()))
    [ [||]; [| 0 |]; [| -1; max_int |]; Array.init 100 succ ];
  Random.init 42;
  summarise "plain" (fun () ->
      note "%d" (Random.bits ());
      note "%ld" (Random.bits32 ());
      note "%nd" (Random.nativebits ());
      note "%b" (Random.bool ());
      note "%h" (Random.float (-2.5)));
  let bounds ends draw () = List.iter (fun bound -> guarded (fun () -> draw bound)) ends in
  let narrow_edges = List.map Int32.of_int edges and native_edges = List.map Int64.to_nativeint wide_edges in
  summarise "int" (bounds edges (fun n -> note "%d" (Random.int n)));
  summarise "full_int" (bounds edges (fun n -> note "%d" (Random.full_int n)));
  summarise "int32" (bounds narrow_edges (fun n -> note "%ld" (Random.int32 n)));
  summarise "int64" (bounds wide_edges (fun n -> note "%Ld" (Random.int64 n)));
  summarise "nativeint" (bounds native_edges (fun n -> note "%nd" (Random.nativeint n)));
  summarise "int range" (ranges edges (fun ~min ~max -> note "%d" (Random.int_in_range ~min ~max)));
  summarise "int32 range" (ranges narrow_edges (fun ~min ~max -> note "%ld" (Random.int32_in_range ~min ~max)));
  summarise "int64 range" (ranges wide_edges (fun ~min ~max -> note "%Ld" (Random.int64_in_range ~min ~max)));
  summarise "nativeint range" (ranges native_edges (fun ~min ~max -> note "%nd" (Random.nativeint_in_range ~min ~max)));
  summarise "split" (fun () -> note "%S" (Random.State.to_binary_string (Random.split ())));
  summarise "shuffle" (fun () ->
      let a = Array.init 9 Fun.id in
      Array.shuffle ~rand:Random.int a;
      Array.iter (note "%d") a)

let () =
  let saved = Random.get_state () in
  let first = Random.bits () in
  Random.set_state saved;
  let again = Random.bits () in
  Printf.printf "%b %b\n" (first = again) (first = Random.State.bits saved);
  let restore text =
    match Random.State.of_binary_string text with
    | s -> Printf.printf "%S %h\n" (Random.State.to_binary_string (Random.State.copy s)) (Random.State.float (Random.State.copy s) 1.)
    | exception Failure reason -> print_endline reason
  in
  (* The last state's first draw is zero. *)
  let words l = String.concat "" (List.map (fun n -> String.init 8 (fun i -> Char.chr ((n asr (8 * i)) land 255))) l) in
  List.iter restore
    [ ""; "lxm1:"; "lxm2:" ^ words [ 1; 2; 3; 4 ]; "lxm1:" ^ words [ 1; 2; 3; 4; 5 ];
      "lxm1:" ^ words [ 0; 0; 0; 0 ]; "lxm1:" ^ words [ 1; -5; 5; 4 ] ]
