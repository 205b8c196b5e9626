(* Matches on strings and tests against literals, run hot, on strings that nearly match. *)
let keyword = function
  | "" -> 1
  | "if" -> 2
  | "in" | "of" -> 3
  | "or" -> 4
  | "to" -> 5
  | "i\000" -> 6
  | "\255\255" -> 7
  | "eight_ch" -> 8
  | "nine_char" -> 9
  | "exactly_thirty_two_characters_ab" -> 10
  | "exactly_thirty_three_characters_a" -> 11
  | _ -> 0

(* Each word tells only one of these from the others. *)
let sparse = function
  | "x0000000000000000000000000000000000000000000000000000000000000000000000000000000" -> 1
  | "00000000x00000000000000000000000000000000000000000000000000000000000000000000000" -> 2
  | "0000000000000000x000000000000000000000000000000000000000000000000000000000000000" -> 3
  | "000000000000000000000000x0000000000000000000000000000000000000000000000000000000" -> 4
  | "00000000000000000000000000000000x00000000000000000000000000000000000000000000000" -> 5
  | "0000000000000000000000000000000000000000x000000000000000000000000000000000000000" -> 6
  | "000000000000000000000000000000000000000000000000x0000000000000000000000000000000" -> 7
  | "00000000000000000000000000000000000000000000000000000000x00000000000000000000000" -> 8
  | "0000000000000000000000000000000000000000000000000000000000000000x000000000000000" -> 9
  | "000000000000000000000000000000000000000000000000000000000000000000000000x0000000" -> 10
  | _ -> 0

(* These share their first words, or differ only in their padding or in a word's highest bit. *)
let prefixed = function
  | "--option" -> 1 | "--option-a" -> 2 | "--option-b" -> 3 | "--option-c" -> 4 | "--option-long-name" -> 5
  | "z" -> 6 | "z\000" -> 7 | "z\000\000" -> 8 | "z\000\000\000" -> 9 | "z\000\000\000\000\000\000\128" -> 10
  | _ -> 0

let only_prefixed = function
  | "--option" -> 1 | "--option-a" -> 2 | "--option-b" -> 3 | "--option-c" -> 4
  | _ -> 0

let in_pairs a b =
  match a, b with
  | "if", 0 -> 1
  | ("in" | "of"), n when n > 1 -> 2
  | _, 1 -> 3
  | ("or" | "to" | "if" | "eight_ch"), _ -> 4
  | _ -> 0

let tests s =
  [ s = "if"; "nine_char" = s; s <> "eight_ch"; s = ""; s < "in"; s >= "or"; compare s "of" > 0 ]

let near s =
  let changed i = String.mapi (fun j c -> if i = j then Char.chr (Char.code c lxor 128) else c) s in
  (s ^ "") :: (s ^ "\000") :: List.init (String.length s) changed @ List.init (String.length s) (String.sub s 0)

let subjects =
  List.concat_map near
    ([ ""; "if"; "in"; "of"; "or"; "to"; "i\000"; "\255\255"; "eight_ch"; "nine_char";
       "exactly_thirty_two_characters_ab"; "exactly_thirty_three_characters_a" ]
     @ [ "--option"; "--option-a"; "--option-b"; "--option-c"; "--option-long-name"; "z\000\000\000";
         "z\000\000\000\000\000\000\128" ]
     @ List.init 10 (fun i -> String.init 80 (fun j -> if 8 * i = j then 'x' else '0')))

let outcome s =
  let flags = List.map (fun b -> if b then "t" else "f") (tests s) in
  String.concat " " (List.map string_of_int [ keyword s; sparse s; prefixed s; only_prefixed s; in_pairs s 0; in_pairs s 1; in_pairs s 2 ] @ flags)

let () =
  for _ = 1 to 3 do
    print_endline (Digest.to_hex (Digest.string (String.concat "\n" (List.map outcome subjects))))
  done

(* A constant that is bytes may change. *)
let secret = Bytes.of_string "before"
let is_secret b = Bytes.equal b secret

let () =
  let guess = Bytes.of_string "before" and hits = ref 0 in
  for i = 1 to 6000 do
    if is_secret guess then incr hits;
    if i = 5000 then Bytes.set secret 0 'B'
  done;
  Printf.printf "%d\n" !hits
