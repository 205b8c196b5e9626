(* A pattern becomes a graph of instructions, in which each names the one that follows it. The
   matcher and the meaning of the instructions are in internal/vm/backtrack.

   A pattern is compiled from its end to its start, so what comes after each part is known: its
   address, and the characters that it can start with. Those serve twice. A search skips the
   positions where the whole pattern cannot start. And a repeated class, as in [a-z]+=, never gives
   characters back if what comes after cannot start with them. *)

module Charset = Omlvm_charset
module Pattern = Omlvm_pattern

(* The matcher knows these fields, and the next two types' constructors, by their numbers. *)
type t = {
  code : int array;
  sets : string; (* one after another, from that of the characters which a match can start with *)
  entry : int;
  slots : int; (* the two ends of each group, then a position for each loop that needs one *)
  groups : int;
}

type search = Here | Here_or_prefix | Forward | Backward

type operation =
  | Accept
  | Char
  | Set
  | Repeat_and_keep
  | Repeat_and_yield
  | Line_start
  | Line_end
  | Word_boundary
  | Back_reference
  | Save
  | Progress
  | Fork

external run : t -> search -> string -> int -> int array = "regexp_run"
external number_of : operation -> int = "%identity"

let groups r = r.groups

let may_match_at r s i =
  i >= String.length s
  ||
  let code = Char.code (String.unsafe_get s i) in
  (Char.code (String.unsafe_get r.sets (code lsr 3)) lsr (code land 7)) land 1 = 1

(* An instruction is | operation | next | operand | operand |. *)
let instruction_size = 4

(* The second operand of a repetition is a sum of these. *)
let at_least_one = 1
let at_most_one = 2
let yields_only_to_prefix = 4

type builder = {
  mutable words : int array;
  mutable used : int;
  mutable sets : string list; (* the latest first *)
  mutable set_count : int;
  mutable slot_count : int;
}

(* [starts] looks no further than the end of a group, so that a partial match closes the groups that
   OCaml's does. [whole_starts] serves a whole match, and looks past it. *)
type continuation = { address : int; starts : Charset.t; whole_starts : Charset.t }

let starting_with set address = { address; starts = set; whole_starts = set }

(* What starts as either [a] or [b] does. *)
let either a b address =
  { address; starts = Charset.union a.starts b.starts;
    whole_starts = Charset.union a.whole_starts b.whole_starts }

let write b address operation ~next first second =
  b.words.(address) <- number_of operation;
  b.words.(address + 1) <- next;
  b.words.(address + 2) <- first;
  b.words.(address + 3) <- second

let reserve b =
  if b.used = Array.length b.words then b.words <- Array.append b.words b.words;
  b.used <- b.used + instruction_size;
  b.used - instruction_size

let emit b operation ~next first second =
  let address = reserve b in
  write b address operation ~next first second;
  address

let add_set b (set : Charset.t) =
  b.sets <- (set :> string) :: b.sets;
  b.set_count <- b.set_count + 1;
  b.set_count - 1

let add_slot b =
  b.slot_count <- b.slot_count + 1;
  b.slot_count - 1

(* An instruction that consumes nothing. *)
let before b operation operand k = { k with address = emit b operation ~next:k.address operand 0 }

let fork b first second = either first second (emit b Fork ~next:first.address second.address 0)

let rec can_be_empty : Pattern.t -> bool = function
  | Char _ | Set _ -> false
  | Line_start | Line_end | Word_boundary | Back_reference _ | Optional _ | Star _ -> true
  | Group (_, body) | Plus body -> can_be_empty body
  | Sequence parts -> List.for_all can_be_empty parts
  | Choice (last, others) -> List.exists can_be_empty (last :: others)

let repeat_set b set bounds k =
  let operation = if Charset.disjoint set k.starts then Repeat_and_keep else Repeat_and_yield in
  let yielding = if Charset.disjoint set k.whole_starts then yields_only_to_prefix else 0 in
  let repeat = starting_with set (emit b operation ~next:k.address (add_set b set) (bounds + yielding)) in
  if bounds = at_least_one then repeat else either repeat k repeat.address

(* Compiles [pattern] to be followed by [k]. *)
let rec part b (pattern : Pattern.t) k =
  match pattern with
  | Char c -> starting_with (Charset.singleton c) (emit b Char ~next:k.address (Char.code c) 0)
  | Set set -> starting_with set (emit b Set ~next:k.address (add_set b set) 0)
  | Line_start -> before b Line_start 0 k
  | Line_end -> before b Line_end 0 k
  | Word_boundary -> before b Word_boundary 0 k
  | Back_reference group -> starting_with Charset.all (before b Back_reference (2 * group) k).address
  | Group (group, body) ->
    let close = { (before b Save ((2 * group) + 1) k) with starts = Charset.all } in
    before b Save (2 * group) (part b body close)
  | Sequence parts -> List.fold_left (fun k pattern -> part b pattern k) k parts
  | Choice (last, others) ->
    List.fold_left (fun later pattern -> fork b (part b pattern k) later) (part b last k) others
  | Optional (Char c) -> repeat_set b (Charset.singleton c) at_most_one k
  | Optional (Set set) -> repeat_set b set at_most_one k
  | Optional body -> fork b (part b body k) k
  | Star (Char c) -> repeat_set b (Charset.singleton c) 0 k
  | Star (Set set) -> repeat_set b set 0 k
  | Star body -> snd (loop b body k)
  | Plus (Char c) -> repeat_set b (Charset.singleton c) at_least_one k
  | Plus (Set set) -> repeat_set b set at_least_one k
  | Plus body -> fst (loop b body k)

(* Compiles  body -> fork -> (body again, or else k),  and returns the ways in at the body and at
   the fork. A turn that begins at the fork fails if it consumes nothing, so the loop ends. *)
and loop b body k =
  let at_fork = starting_with Charset.all (reserve b) in
  let first_turn, later_turn =
    if can_be_empty body then begin
      let slot = add_slot b in
      let turn = part b body (before b Progress slot at_fork) in
      (turn, before b Save slot turn)
    end
    else
      let turn = part b body at_fork in
      (turn, turn)
  in
  write b at_fork.address Fork ~next:later_turn.address k.address 0;
  (first_turn, either first_turn k at_fork.address)

let compile ~fold_case text =
  let pattern, last_group = Pattern.parse ~fold_case text in
  let groups = last_group + 1 in
  let words = Array.make (8 * instruction_size) 0 in
  let b = { words; used = 0; sets = []; set_count = 1; slot_count = 2 * groups } in
  let start = part b pattern (starting_with Charset.all (emit b Accept ~next:0 0 0)) in
  let sets = String.concat "" ((start.starts :> string) :: List.rev b.sets) in
  { code = Array.sub b.words 0 b.used; sets; entry = start.address; slots = b.slot_count; groups }
