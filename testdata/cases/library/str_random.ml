(* Tries random regular expressions, some of them malformed, on random subjects. *)

let rounds = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 60
let state = ref 7

let draw n =
  state := (!state * 0x2545F4914F6CDD1D) + 1442695040888963407;
  (!state lsr 24) mod n

let pick choices = choices.(draw (Array.length choices))
let several most part = String.concat "" (Array.to_list (Array.init (draw (most + 1)) part))

let rec pattern depth =
  let first = several 3 (fun _ -> piece depth) in
  if draw 4 = 0 then first ^ "\\|" ^ pattern depth else first

and piece depth =
  let operand =
    match draw (if depth = 0 then 7 else 10) with
    | 0 | 1 | 2 | 3 -> pick [| "a"; "a"; "b"; "b"; "A"; " "; "\233" |]
    | 4 | 5 -> pick [| "."; "[ab]"; "[^a]"; "[A-a]"; "[^ -b]"; "[\n ]" |]
    | 6 -> pick [| "^"; "$"; "\\b"; "\\1"; "\\2" |]
    | _ -> "\\(" ^ pattern (depth - 1) ^ "\\)"
  in
  operand ^ pick [| ""; ""; ""; ""; ""; ""; "*"; "*"; "+"; "+"; "?"; "?"; "+?" |]

let soup () =
  let tokens = [| "a"; "b"; "["; "]"; "^"; "-"; "\\"; "\\("; "\\)"; "\\|"; "*"; "+"; "?"; "$"; "1" |] in
  several 8 (fun _ -> pick tokens)

let subject () =
  several 7 (fun _ -> pick [| "a"; "a"; "a"; "a"; "b"; "b"; "b"; "A"; " "; "\n"; "\201"; "-"; "]" |])

let attempt f = try f () with e -> Printexc.to_string e

let rec groups n =
  match Str.group_beginning n with
  | start -> Printf.sprintf " %d-%d%s" start (Str.group_end n) (groups (n + 1))
  | exception Not_found -> " _" ^ groups (n + 1)
  | exception Invalid_argument _ -> ""

let texts l = String.concat "," (List.map String.escaped l)
let tagged l = texts (List.map (function Str.Text t -> "T" ^ t | Str.Delim d -> "D" ^ d) l)

let exercise r s =
  let start = draw (String.length s + 1) in
  let bound = draw 5 - 1 in
  let template = pick [| "<\\0>"; "<\\0>"; "\\\\\\x"; ""; "\\"; "\\9" |] in
  let show name f =
    let result = attempt f in
    Printf.printf "  %s %s;%s\n" name result (groups 0)
  in
  Printf.printf " %S %d %d\n" s start bound;
  show "match" (fun () -> string_of_bool (Str.string_match r s start));
  show "partial" (fun () -> string_of_bool (Str.string_partial_match r s start));
  show "forward" (fun () -> string_of_int (Str.search_forward r s start));
  show "backward" (fun () -> string_of_int (Str.search_backward r s start));
  show "first" (fun () -> String.escaped (Str.replace_first r template s));
  show "global" (fun () -> String.escaped (Str.global_replace r template s));
  show "split" (fun () -> texts (Str.bounded_split r s bound));
  show "delim" (fun () -> texts (Str.bounded_split_delim r s bound));
  show "full" (fun () -> tagged (Str.bounded_full_split r s bound))

let () =
  for _ = 1 to rounds do
    let text = if draw 4 = 0 then soup () else pattern 2 in
    let folds = draw 4 = 0 in
    Printf.printf "%S %b\n" text folds;
    match (if folds then Str.regexp_case_fold else Str.regexp) text with
    | r -> exercise r (subject ())
    | exception Failure reason -> print_endline reason
  done
