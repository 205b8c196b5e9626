(* A recursive-descent parser. As in OCaml, a character that cannot be special where it stands is
   ordinary: a star with nothing before it, or a final backslash. *)

module Charset = Omlvm_charset

type t =
  | Char of char
  | Set of Charset.t
  | Line_start
  | Line_end
  | Word_boundary
  | Back_reference of int
  | Group of int * t
  | Sequence of t list
  | Choice of t * t list
  | Optional of t
  | Star of t
  | Plus of t

type parser = {
  text : string;
  fold_case : bool;
  mutable at : int;
  mutable groups : int;
  mutable highest_reference : int;
}

let at_end p = p.at >= String.length p.text
let sees p ~ahead c = p.at + ahead < String.length p.text && p.text.[p.at + ahead] = c
let sees_escaped p c = sees p ~ahead:0 '\\' && sees p ~ahead:1 c
let skip p n = p.at <- p.at + n

let take p =
  skip p 1;
  p.text.[p.at - 1]

let folded p set = if p.fold_case then Charset.in_either_case set else set
let literal p c = if p.fold_case then Set (folded p (Charset.singleton c)) else Char c

(* The members of a class, up to its closing bracket. A bracket that comes first is a member. *)
let rec ranges p earlier =
  if at_end p then failwith "[ class not closed by ]";
  match take p with
  | ']' when earlier <> [] -> earlier
  | first ->
    let has_last = p.at + 1 < String.length p.text && not (sees p ~ahead:1 ']') in
    if sees p ~ahead:0 '-' && has_last then begin
      skip p 1;
      ranges p ((first, take p) :: earlier)
    end
    else ranges p ((first, first) :: earlier)

let character_class p =
  let is_negated = sees p ~ahead:0 '^' in
  if is_negated then skip p 1;
  let members = folded p (Charset.of_ranges (ranges p [])) in
  Set (if is_negated then Charset.complement members else members)

let rec with_postfixes p operand =
  let apply operator = skip p 1; with_postfixes p operator in
  if sees p ~ahead:0 '*' then apply (Star operand)
  else if sees p ~ahead:0 '+' then apply (Plus operand)
  else if sees p ~ahead:0 '?' then apply (Optional operand)
  else operand

let rec choice p earlier =
  let last = sequence p [] in
  if sees_escaped p '|' then begin
    skip p 2;
    choice p (last :: earlier)
  end
  else Choice (last, earlier)

and sequence p earlier =
  if at_end p || sees_escaped p '|' || sees_escaped p ')' then Sequence earlier
  else sequence p (with_postfixes p (atom p) :: earlier)

and atom p =
  match take p with
  | '.' -> Set (Charset.complement (Charset.singleton '\n'))
  | '^' -> Line_start
  | '$' -> Line_end
  | '[' -> character_class p
  | '\\' when not (at_end p) -> escaped p
  | c -> literal p c

and escaped p =
  match take p with
  | '(' -> group p
  | 'b' -> Word_boundary
  | '1' .. '9' as digit ->
    let group = Char.code digit - Char.code '0' in
    p.highest_reference <- max p.highest_reference group;
    Back_reference group
  | c -> literal p c

and group p =
  p.groups <- p.groups + 1;
  let number = p.groups in
  let body = choice p [] in
  if not (sees_escaped p ')') then failwith "\\( group not closed by \\)";
  skip p 2;
  Group (number, body)

let parse ~fold_case text =
  let p = { text; fold_case; at = 0; groups = 0; highest_reference = 0 } in
  let pattern = choice p [] in
  if not (at_end p) then failwith "spurious \\) in regular expression";
  (pattern, max p.groups p.highest_reference)
