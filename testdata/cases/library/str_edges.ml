(* Str at its edges: odd syntax, partial matches, Latin-1, failures, and long subjects. *)
open Str

let report name f =
  let result = try f () with e -> Printexc.to_string e in
  Printf.printf "%s: %s\n" (String.escaped name) (String.escaped result)

let rec groups n =
  match group_beginning n with
  | start -> Printf.sprintf " %d-%d%s" start (group_end n) (groups (n + 1))
  | exception Not_found -> " _" ^ groups (n + 1)
  | exception Invalid_argument _ -> ""

let try_all matches compile =
  List.iter (fun (p, s) ->
    report (p ^ " on " ^ s) (fun () -> if matches (compile p) s 0 then groups 0 else "no"))

let () =
  report "before any match" (fun () -> matched_string "a");
  try_all string_match regexp
    [ ("*a", "*a"); ({|a\|*|}, "*"); ("^*", "*"); ("a+?", "aaa"); ({|a\|}, {|a\|}); ({|\(a|}, "a");
      ({|a\)|}, "a"); ("[]", "]"); ("[]]", "]"); ("[^]]", "a"); ("[a-]", "-"); ("[z-a]", "z");
      ("[a-c-e]", "d"); ("[]-a]", "^"); ("[a-", "a"); ({|\0|}, "0"); ({|\2*|}, "a"); ({|\(a\1\)|}, "aa");
      ({|\(a\|b\1\)*|}, "abab"); ({|\(\(a\)x\2*\|\(ab\)*y\)*|}, "axaaby"); ({|\(a*\)*|}, "b");
      ({|\(a*\)+|}, "b"); ({|\(a*\)+|}, "aab"); ({|\(\|a\)+|}, "aa"); ({|\(\(a\)\|b\)*|}, "ab");
      ({|\(a\)b\|ac|}, "ac"); ({|\(\(a\|b\1\)c?\)*|}, "acbac"); ({|\(\1?a\)b\(\2?c\)*|}, "abccc");
      ({|\(x\(a\|\2b\)\)*|}, "xaxb"); ("[ab]*b", "abab"); ("a*$", "aa\na"); ("a?a", "a"); ("a+aa", "aa") ];
  try_all string_partial_match regexp
    [ ("abc", "ab"); ({|a\(b\)\(cd\)|}, "abc"); ({|\(a*\)b|}, "aa"); ({|\(ab\)\1|}, "aba");
      ({|\(ab\)\1|}, "abb"); ({|\b|}, ""); ({|-\b|}, "-"); ("a^", "a"); ("a+b", ""); ("a*^b", "aa") ];
  try_all string_match regexp_case_fold [ ("[^a]", "A"); ({|\(a\)\1|}, "aA"); ("[Z-a]", "z") ];
  try_all string_match regexp_string_case_fold [ ("a.[", "A.["); ("a.", "ab") ]

let every_char = String.init 256 Char.chr

let () =
  let folds c = List.length (split_delim (regexp_string_case_fold (String.make 1 c)) every_char) - 1 in
  report "cases" (fun () -> String.map (fun c -> Char.chr (Char.code '0' + folds c)) every_char);
  let is_word c = string_match (regexp {|\b|}) (String.make 1 c) 0 in
  report "words" (fun () -> String.map (fun c -> if is_word c then 'w' else '.') every_char);
  report "quote" (fun () -> quote (String.sub every_char 32 95))

let () =
  let a = regexp {|\(a\)\|\(b\)|} in
  report "match" (fun () -> string_of_bool (string_match a "a" 2));
  report "partial" (fun () -> string_of_bool (string_partial_match a "a" (-1)));
  report "forward" (fun () -> string_of_int (search_forward a "a" 2));
  report "backward" (fun () -> string_of_int (search_backward a "a" 2));
  ignore (string_match a "a" 0);
  List.iter (fun n -> report "group" (fun () -> matched_group n "a")) [ -1; 0; 1; 2; 3 ];
  report "another string" (fun () -> matched_string "");
  List.iter (fun t -> report t (fun () -> replace_matched t "a")) [ {|\|}; {|\\\x\10|}; {|\2|}; {|\3|} ];
  ignore (string_match a "c" 0);
  report "after a failure" (fun () -> string_of_int (match_end ()));
  let inner s = global_replace (regexp "1") "one" (matched_string s) in
  report "nested" (fun () -> global_substitute (regexp "[0-9]+") inner "a12b1c");
  report "nested, once" (fun () -> substitute_first (regexp "[0-9]+") inner "a12b1c");
  report "parts" (fun () ->
    String.concat "|" [ string_before "abc" 1; string_after "abc" 1; first_chars "abc" 2; last_chars "abc" 2 ]);
  report "too many" (fun () -> last_chars "a" 2)

let () =
  let long = String.init 100_000 (fun i -> "ab".[i mod 2]) in
  try_all (fun r _ -> string_match r long) regexp
    [ ({|\(a\|b\)*$|}, "a long text"); ({|\(a\|b\)*c|}, "a long text"); ({|\(.*\)\1$|}, "a long text") ];
  let nested = String.concat "" (List.init 300 (fun _ -> {|\(|}) @ [ "a" ] @ List.init 300 (fun _ -> {|\)|})) in
  report "nested groups" (fun () -> ignore (string_match (regexp nested) "a" 0); matched_group 300 "a")

(* A repeated class in a group gives characters back only if what follows the group needs them. *)
let () =
  List.iter
    (fun (pattern, subject) ->
      let r = Str.regexp pattern in
      if Str.string_match r subject 0 then print_endline (Str.matched_group 1 subject)
      else print_endline "no match")
    [ ({|\([a-z]+\)z|}, "abz"); ({|\([a-z]+\)@|}, "ab@"); ({|\(a*\)b?a|}, "aaa"); ({|\(a+\)\(b\|a\)|}, "aa");
      ({|\(a+\)\1|}, "aaaa"); ({|\(a+\)\(bc\)*a|}, "aaa"); ({|\(a?\)a|}, "a") ]

(* A pattern that is compiled again is that of the present text, with the present options. *)
let () =
  let text = Bytes.of_string "a." in
  let matches compile s = Str.string_match (compile (Bytes.unsafe_to_string text)) s 0 in
  let show s =
    List.iter (fun compile -> Printf.printf "%b " (matches compile s))
      Str.[ regexp; regexp_case_fold; regexp_string; regexp_string_case_fold ];
    print_newline ()
  in
  List.iter show [ "ab"; "Ab"; "a."; "A." ];
  Bytes.set text 0 'b';
  List.iter show [ "a."; "b." ]

let () =
  let text = Bytes.of_string "000" and matched = ref 0 in
  for n = 100 to 400 do
    let digits = string_of_int n in
    Bytes.blit_string digits 0 text 0 3;
    if Str.string_match (Str.regexp (Bytes.unsafe_to_string text)) digits 0 then incr matched
  done;
  Printf.printf "%d patterns from the same bytes\n" !matched

(* A match that fails at its first character forgets the last one, and still checks its position. *)
let () =
  let r = Str.regexp "z" in
  ignore (Str.string_match r "z" 0 && Str.string_match r "a" 0);
  report "after a failure" (fun () -> Str.matched_string "z");
  List.iter (fun i -> report "position" (fun () -> string_of_bool (Str.string_partial_match r "a" i))) [ -1; 0; 1; 2 ]
