(* The sizes at which generated code hands a primitive over to the machine. *)
type t = A | B | C of int | D of string * t | E of float * int64 * t list

let text n = String.init n (fun i -> Char.chr ((i * 37) land 255))
let sizes = [ 0; 1; 3; 4; 7; 8; 9; 15; 16; 17; 127; 128; 129; 255; 256; 257; 1023; 1024; 1025; 3000 ]
let digest = ref 0
let note n = digest := ((!digest * 31) + n) land 0xfffffff
let note_text s = String.iter (fun c -> note (Char.code c)) s; note (Hashtbl.hash s)
let report name = Printf.printf "%s %d\n" name !digest

let order a b =
  note (compare a b);
  List.iter (fun holds -> note (Bool.to_int holds)) [ a = b; a <> b; a < b; a <= b; a > b; a >= b ]

let all_pairs values = List.iter (fun a -> note (Hashtbl.hash a); List.iter (order a) values) values

let () =
  let source = text 4000 in
  List.iter
    (fun n ->
      note_text (String.sub source 5 n);
      note_text (text n ^ text 3);
      note_text (text 5 ^ text n);
      note (Array.fold_left ( + ) 0 (Array.sub (Array.init (n + 3) Fun.id) 2 n));
      note (truncate (Array.fold_left ( +. ) 0. (Array.sub (Array.init (n + 3) float) 3 n)));
      note (Bytes.length (Bytes.create n));
      List.iter
        (fun (from, onto) ->
          let b = Bytes.of_string (text (n + 20)) in
          Bytes.blit b from b onto n;
          Bytes.blit_string source onto b 19 (n / 2);
          note_text (Bytes.to_string b))
        [ (0, 1); (1, 0); (9, 2); (2, 20); (3, 3) ])
    sizes;
  report "strings";
  all_pairs (List.concat_map (fun n -> [ text n; text n ^ "\000"; text n ^ "\255" ]) sizes);
  all_pairs [ A; B; C 0; C (-1); D ("a", A); D ("a", C 2); E (nan, 1L, []); E (0., -1L, [ A ]); E (-0., 1L, [ A; B ]) ];
  all_pairs (List.map (fun n -> List.init n (fun i -> (i, [| i |]))) sizes);
  all_pairs (List.map (fun n -> Array.make n (Some 1)) sizes);
  all_pairs (List.map (fun n -> Array.make n 1.5) sizes);
  all_pairs [ min_int; max_int; -1; 1 lsl 31; 1 lsl 32; -(1 lsl 40) ];
  report "comparisons";
  List.iter
    (fun meaningful ->
      List.iter (fun total -> note (Hashtbl.seeded_hash_param meaningful total (-7) (List.init 300 (fun i -> ("k", i))))) [ 0; 1; 2; 5; 256; 300 ])
    [ 1; 2; 10; 1000 ];
  report "hashes"
