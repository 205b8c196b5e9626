module Regexp = Omlvm_regexp

type regexp = Regexp.t

let between s start stop = String.sub s start (stop - start)
let string_before s n = String.sub s 0 n
let string_after s n = between s n (String.length s)
let first_chars = string_before
let last_chars s n = String.sub s (String.length s - n) n

(* Compiling *)

let quote s =
  let quoted = Buffer.create (String.length s) in
  let add c =
    if String.contains "$^\\.*+?[]" c then Buffer.add_char quoted '\\';
    Buffer.add_char quoted c
  in
  String.iter add s;
  Buffer.contents quoted

(* Programs often compile one pattern at each use. The key is a copy, in case the text is bytes. *)
let remembering compile =
  let compiled = Omlvm_memo.create compile in
  fun text -> Omlvm_memo.find compiled (String.sub text 0 (String.length text))

let regexp = remembering (Regexp.compile ~fold_case:false)
let regexp_case_fold = remembering (Regexp.compile ~fold_case:true)
let regexp_string = remembering (fun s -> Regexp.compile ~fold_case:false (quote s))
let regexp_string_case_fold = remembering (fun s -> Regexp.compile ~fold_case:true (quote s))

(* Matching *)

(* The domain's last match. After a failure it has no groups. *)
type outcome = { mutable ends : int array; mutable groups : int }

let no_match _ = { ends = [||]; groups = 0 }
let last = Omlvm_local.create (no_match ()) ~for_child:no_match

let run caller search r s start =
  if start < 0 || start > String.length s then invalid_arg caller;
  last.value.ends <- Regexp.run r search s start;
  let found = Array.length last.value.ends > 0 in
  last.value.groups <- (if found then Regexp.groups r else 0);
  found

(* Most tries at one position fail at its character, which needs no call of the matcher. *)
let run_here caller search r s start =
  if start < 0 || Regexp.may_match_at r s start then run caller search r s start
  else begin
    last.value.groups <- 0;
    false
  end

let string_match r s start = run_here "Str.string_match" Here r s start
let string_partial_match r s start = run_here "Str.string_partial_match" Here_or_prefix r s start
let finds r s start = run "Str.search_forward" Forward r s start
let search_forward r s start = if finds r s start then last.value.ends.(0) else raise Not_found

let search_backward r s start =
  if run "Str.search_backward" Backward r s start then last.value.ends.(0) else raise Not_found

(* The last match *)

let has_text group = last.value.ends.(2 * group) >= 0 && last.value.ends.((2 * group) + 1) >= 0

let check caller group =
  if group < 0 || group >= last.value.groups then invalid_arg caller;
  if not (has_text group) then raise Not_found

let group_beginning group =
  check "Str.group_beginning" group;
  last.value.ends.(2 * group)

let group_end group =
  check "Str.group_end" group;
  last.value.ends.((2 * group) + 1)

let matched_group group s =
  check "Str.matched_group" group;
  between s last.value.ends.(2 * group) last.value.ends.((2 * group) + 1)

let match_beginning () = group_beginning 0
let match_end () = group_end 0
let matched_string s = matched_group 0 s

(* Replacing *)

let add_escape out c s =
  match c with
  | '0' .. '9' ->
    let group = Char.code c - Char.code '0' in
    if group >= last.value.groups || not (has_text group) then
      failwith "Str.replace: reference to unmatched group";
    Buffer.add_string out (matched_group group s)
  | '\\' -> Buffer.add_char out '\\'
  | _ -> Buffer.add_char out '\\'; Buffer.add_char out c

let replace_matched template s =
  let length = String.length template in
  let out = Buffer.create length in
  let i = ref 0 in
  while !i < length do
    if template.[!i] <> '\\' then Buffer.add_char out template.[!i]
    else begin
      incr i;
      if !i = length then failwith "Str.replace: illegal backslash sequence";
      add_escape out template.[!i] s
    end;
    incr i
  done;
  Buffer.contents out

(* The ends of a match are read before [replacement] is called, since it may match too. *)

let substitute_first r replacement s =
  if finds r s 0 then begin
    let start = match_beginning () and stop = match_end () in
    String.concat "" [ string_before s start; replacement s; string_after s stop ]
  end
  else s

let global_substitute r replacement s =
  let out = Buffer.create (String.length s) in
  let rec continue ~copied ~from =
    if from <= String.length s && finds r s from then begin
      let start = match_beginning () and stop = match_end () in
      Buffer.add_substring out s copied (start - copied);
      Buffer.add_string out (replacement s);
      continue ~copied:stop ~from:(if start = stop then stop + 1 else stop)
    end
    else Buffer.add_substring out s copied (String.length s - copied)
  in
  continue ~copied:0 ~from:0;
  Buffer.contents out

let replace_first r template s = substitute_first r (replace_matched template) s
let global_replace r template s = global_substitute r (replace_matched template) s

(* Splitting. A bound of 0 or less is never reached. *)

(* Looks for a delimiter that ends after [start], so that splitting always advances. *)
let finds_delimiter r s start =
  finds r s start && (match_end () > start || (start < String.length s && finds r s (start + 1)))

(* Splits [s] from [start]. An empty text after the last delimiter is kept only if [keep_end]. *)
let texts ~keep_end r s start bound =
  let rec from start bound earlier =
    if start = String.length s && not keep_end then List.rev earlier
    else if bound <> 1 && finds_delimiter r s start then
      from (match_end ()) (bound - 1) (between s start (match_beginning ()) :: earlier)
    else List.rev (string_after s start :: earlier)
  in
  from start bound []

let bounded_split r s bound =
  let start = if string_match r s 0 then match_end () else 0 in
  texts ~keep_end:false r s start bound

let bounded_split_delim r s bound = if s = "" then [] else texts ~keep_end:true r s 0 bound
let split r s = bounded_split r s 0
let split_delim r s = bounded_split_delim r s 0

type split_result = Text of string | Delim of string

let bounded_full_split r s bound =
  let rec from start bound earlier =
    if start = String.length s then List.rev earlier
    else if bound <> 1 && finds_delimiter r s start then begin
      let text = between s start (match_beginning ()) in
      let earlier = if text = "" then earlier else Text text :: earlier in
      from (match_end ()) (bound - 1) (Delim (matched_string s) :: earlier)
    end
    else List.rev (Text (string_after s start) :: earlier)
  in
  from 0 bound []

let full_split r s = bounded_full_split r s 0
