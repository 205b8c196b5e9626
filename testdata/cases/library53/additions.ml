(* The smaller additions since 4.13, and the behaviours that changed. *)
let show name f = Printf.printf "%s: %s\n" name (try f () with e -> Printexc.to_string e)
let ints l = String.concat " " (List.map string_of_int l)
let numbers name f = show name (fun () -> ints (f ()))
let found name f = numbers name (fun () -> Option.to_list (f ()))
let fails name f = show name (fun () -> ignore (f ()); "ok")
let traced n = Printf.printf "f(%d) " n; n
let small n = traced n < 3

let () =
  let l = [ 1; 2; 3; 1 ] in
  List.iter (fun n -> numbers "take" (fun () -> List.take n l); numbers "drop" (fun () -> List.drop n l)) [ -1; 0; 2; 9 ];
  numbers "take_while" (fun () -> ListLabels.take_while ~f:small l);
  numbers "drop_while" (fun () -> ListLabels.drop_while ~f:small l);
  found "find_index" (fun () -> List.find_index (( = ) 3) l);
  found "find_mapi" (fun () -> List.find_mapi (fun i x -> if i > x then Some i else None) l);
  let a = Array.of_list l in
  numbers "in place" (fun () -> Array.map_inplace traced a; ArrayLabels.mapi_inplace ~f:( * ) a; Array.to_list a);
  found "find_index" (fun () -> Array.find_index (( = ) 6) a);
  found "find_index" (fun () -> Array.find_index (( = ) 7) a);
  found "find_mapi" (fun () -> Array.find_mapi (fun i x -> if i < x then Some i else None) a);
  List.iter
    (fun (rows, columns) ->
      numbers "init_matrix" (fun () -> Array.(to_list (map length (init_matrix rows columns (fun i j -> traced ((10 * i) + j))))));
      fails "make_matrix" (fun () -> Array.make_matrix rows columns 0);
      fails "Float init_matrix" (fun () -> Float.Array.init_matrix rows columns (fun i j -> float (traced ((10 * i) + j))));
      fails "Float make_matrix" (fun () -> Float.Array.make_matrix rows columns 0.))
    [ (2, 2); (2, 0); (0, -1); (1, -1); (-1, 1) ];
  List.iter (fun wrong -> fails "shuffle" (fun () -> Array.shuffle ~rand:(fun _ -> wrong) a)) [ -1; 4 ];
  let floats = Float.Array.init 3 float in
  Float.Array.mapi_inplace (fun i x -> x +. float i) floats;
  found "Float find_index" (fun () -> Float.Array.find_index (( = ) 4.) floats)

module Numbers = Map.Make (Int)
module Words = Hashtbl.MakeSeeded (String)

let () =
  let m = Numbers.(of_list [ (2, [ 1 ]); (1, []); (2, [ 2 ]) ] |> add_to_list 2 3 |> add_to_list 0 4) in
  numbers "map" (fun () -> List.concat_map (fun (k, l) -> k :: l) (Numbers.to_list m));
  numbers "set" (fun () -> let module S = Set.Make (Int) in S.(to_list (of_list [ 3; 1; 3 ])));
  let table = Words.create 1 in
  List.iteri (fun i word -> Words.add table word i) (String.split_on_char ' ' "a b c d e f g h");
  numbers "seeded table" (fun () -> List.of_seq (Words.to_seq_values table));
  numbers "hashes" (fun () ->
      [ Int.hash (-7); Int.seeded_hash 1 7; Int32.hash 7l; Int64.hash (-7L); Nativeint.seeded_hash 2 7n; Bool.hash true;
        Char.hash 'a'; String.hash "abcde"; String.seeded_hash 3 "abcde"; Float.seeded_hash 4 1.5; Uchar.hash Uchar.rep;
        Hashtbl.hash (Some [ 1.5 ], "a", `B); Hashtbl.hash nan ]);
  let q = Queue.of_seq (Seq.return 1) and s = Stack.of_seq (Seq.return 1) in
  for _ = 1 to 2 do fails "drop" (fun () -> Queue.drop q); fails "drop" (fun () -> Stack.drop s) done;
  numbers "compose" (fun () -> [ Fun.compose succ (( * ) 2) (Atomic.get (Atomic.make_contended 5)) ])

let () =
  List.iter
    (fun x -> Printf.printf "%Lx %f\n" (Int64.bits_of_float x) x)
    [ nan; Float.nan; Float.quiet_nan; Float.signaling_nan; nan ** 0.; 1. ** nan ];
  List.iter
    (fun s ->
      show s (fun () ->
          let b = Buffer.create 1 in
          Buffer.add_substitute b (fun name -> if name = "no" then raise Not_found else "<" ^ name ^ ">") s;
          Buffer.contents b))
    [ "$"; "$ a"; "$$a"; "${a $b"; "$(a(b)c)d"; "${}"; "\\\\$a"; "\\a\\"; "$no" ];
  fails "add_subbytes" (fun () -> Buffer.add_subbytes (Buffer.create 1) Bytes.empty 1 0);
  fails "add_substring" (fun () -> Buffer.add_substring (Buffer.create 1) "" 1 0);
  fails "Float.Array.make" (fun () -> Float.Array.make (-1) 0.);
  show "norm" (fun () -> string_of_float (Complex.norm { re = nan; im = infinity }));
  fails "of_int" (fun () -> Uchar.of_int 0xd800);
  List.iter (fun suffix -> show "chop_suffix" (fun () -> Filename.chop_suffix "a.ml" suffix)) [ ".ml"; ".c" ]

let () =
  let text = String.init 300 (fun i -> Char.chr (i land 255)) in
  List.iter
    (fun (module D : Digest.S) ->
      show "digest" (fun () -> D.to_hex (D.of_hex (D.to_hex (D.string ""))));
      show "digest" (fun () -> D.to_hex (D.substring text 7 257));
      fails "range" (fun () -> D.subbytes Bytes.empty 0 1);
      fails "of_hex" (fun () -> D.of_hex (String.make (2 * D.hash_length) 'x')))
    Digest.[ (module BLAKE128); (module BLAKE256); (module BLAKE512); (module MD5) ];
  fails "of_hex" (fun () -> Digest.BLAKE128.of_hex "");
  fails "from_hex" (fun () -> Digest.from_hex "")

let () =
  let scan s = found "sscanf_opt" (fun () -> Scanf.sscanf_opt s "%d,%d" (fun a b -> if b = 0 then failwith "mine" else a + b)) in
  List.iter scan [ "1,2"; "1;2"; "1"; "1,0"; "99999999999999999999,1" ];
  found "no values" (fun () -> Scanf.sscanf_opt "a" "a" 5);
  let open Format in
  printf "@[<v>%a@,%a%t@]@." (pp_print_array ~pp_sep:pp_print_nothing pp_print_int) [| 1; 2 |]
    (pp_print_iter String.iter pp_print_char) "ab" (fun f -> pp_print_substring ~pos:1 ~len:2 f "wxyz");
  printf "@[%t@ next@]@." (fun _ -> print_substring_as ~pos:0 ~len:1 80 "wide");
  fails "geometry" (fun () -> set_geometry ~max_indent:5 ~margin:pp_infinity);
  show "check_geometry" (fun () -> string_of_bool (check_geometry { max_indent = 5; margin = pp_infinity }));
  fprintf (get_str_formatter ()) "%d" pp_infinity;
  show "string" flush_str_formatter

let () =
  let first : int Type.Id.t = Type.Id.make () and second : int Type.Id.t = Type.Id.make () in
  let cast (type a b) (from : a Type.Id.t) (into : b Type.Id.t) (v : a) : b option =
    match Type.Id.provably_equal from into with Some Equal -> Some v | None -> None
  in
  found "same" (fun () -> cast first first 1);
  found "other" (fun () -> cast first second 1);
  numbers "release" (fun () -> Sys.[ ocaml_release.major; ocaml_release.minor ])

let () =
  let dir = Filename.temp_dir ~temp_dir:"." "pre" "post" in
  let path = Filename.concat dir "lines" in
  Out_channel.with_open_text path (fun oc -> output_string oc "one\n\nthree");
  show "lines" (fun () -> String.concat "|" (In_channel.with_open_text path In_channel.input_lines));
  numbers "fold_lines" (fun () -> In_channel.with_open_bin path (In_channel.fold_lines (fun l s -> String.length s :: l) []));
  show "isatty" (fun () -> string_of_bool (In_channel.with_open_bin path In_channel.isatty || Out_channel.isatty stdout));
  List.iter (fun p -> show "is_regular_file" (fun () -> string_of_bool (Sys.is_regular_file p))) [ path; dir; Filename.null; "absent" ];
  Sys.remove path;
  Sys.rmdir dir
