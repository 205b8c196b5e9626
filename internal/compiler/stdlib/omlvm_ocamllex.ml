type position = { pos_fname : string; pos_lnum : int; pos_bol : int; pos_cnum : int }

type lexbuf = {
  refill_buff : lexbuf -> unit;
  mutable lex_buffer : bytes;
  mutable lex_buffer_len : int;
  mutable lex_abs_pos : int;
  mutable lex_start_pos : int;
  mutable lex_curr_pos : int;
  mutable lex_last_pos : int;
  mutable lex_last_action : int;
  mutable lex_eof_reached : bool;
  mutable lex_mem : int array;
  mutable lex_start_p : position;
  mutable lex_curr_p : position;
}

(* The tables of OCaml's ocamllex.

   Each table but [lex_code] is an array of signed 16-bit numbers. A symbol is a byte, or 256 for
   the end of the input. For a state [s]:

   - [lex_base.(s)], if negative, ends the token at once with the action [-1 - lex_base.(s)].
   - [lex_backtrk.(s)], unless negative, is the action to take if no longer token matches.
   - The rows of transitions are laid over one another. The slot [lex_base.(s) + symbol] belongs
     to [s] if [lex_check] holds [s] there, and then [lex_trans] has the next state. Otherwise
     that is [lex_default.(s)]. A negative state means that there is none.

   The tables whose names end in [_code] have the same shape, and give offsets in [lex_code],
   where there are lists of moves between the cells of [lex_mem]. *)

type lex_tables = {
  lex_base : string;
  lex_backtrk : string;
  lex_default : string;
  lex_trans : string;
  lex_check : string;
  lex_base_code : string;
  lex_backtrk_code : string;
  lex_default_code : string;
  lex_trans_code : string;
  lex_check_code : string;
  lex_code : string;
}

(* The generator has kept every index within its table, so none is checked. *)
external int16_at : string -> int -> int = "%number_get_int16"
external byte_at : bytes -> int -> int = "%bytes_unsafe_get"

let end_of_input = 256
let entry table i = int16_at table (2 * i)

(* Runs the moves at an offset. A move is two bytes, the target cell and then the source cell.
   The byte 255 ends the list as a target, and stands for [fresh] as a source. *)
let rec run_moves code offset cells fresh =
  let target = Char.code code.[offset] in
  if target <> 255 then begin
    let source = Char.code code.[offset + 1] in
    cells.(target) <- (if source = 255 then fresh else cells.(source));
    run_moves code (offset + 2) cells fresh
  end

(* Puts the cells where an action will look for them. A name that matched nothing gets -1. *)
let settle_cells tables offsets state b =
  run_moves tables.lex_code (entry offsets state) b.lex_mem (-1)

let record_transition tables state symbol position b =
  let slot = entry tables.lex_base_code state + symbol in
  let offset =
    if entry tables.lex_check_code slot = state then entry tables.lex_trans_code slot
    else entry tables.lex_default_code state
  in
  if offset > 0 then run_moves tables.lex_code offset b.lex_mem position

let back_up b =
  b.lex_curr_pos <- b.lex_last_pos;
  if b.lex_last_action < 0 then failwith "lexing: empty token";
  b.lex_last_action

let successor tables state slot =
  if entry tables.lex_check slot = state then entry tables.lex_trans slot
  else entry tables.lex_default state

(* [position] stands for [lex_curr_pos], which is written when the walk stops. *)
let rec visit ~with_cells tables state position b =
  let base = entry tables.lex_base state in
  if base < 0 then begin
    b.lex_curr_pos <- position;
    if with_cells then settle_cells tables tables.lex_base_code state b;
    -1 - base
  end
  else begin
    let action = entry tables.lex_backtrk state in
    if action >= 0 then begin
      if with_cells then settle_cells tables tables.lex_backtrk_code state b;
      b.lex_last_pos <- position;
      b.lex_last_action <- action
    end;
    if position < b.lex_buffer_len then begin
      let symbol = byte_at b.lex_buffer position in
      let next = successor tables state (base + symbol) in
      if next < 0 then back_up b
      else begin
        if with_cells then record_transition tables state symbol (position + 1) b;
        visit ~with_cells tables next (position + 1) b
      end
    end
    else visit_end ~with_cells tables state base position b
  end

and visit_end ~with_cells tables state base position b =
  b.lex_curr_pos <- position;
  if not b.lex_eof_reached then -1 - state
  else
    let next = successor tables state (base + end_of_input) in
    if next < 0 then back_up b
    else begin
      if with_cells then record_transition tables state end_of_input position b;
      (* The end has been consumed, and a terminal may have more to give after it. *)
      b.lex_eof_reached <- false;
      visit ~with_cells tables next position b
    end

let run ~with_cells tables state b =
  let is_new_token = state >= 0 in
  if is_new_token then begin
    b.lex_start_pos <- b.lex_curr_pos;
    b.lex_last_pos <- b.lex_curr_pos;
    b.lex_last_action <- -1
  end;
  visit ~with_cells tables (if is_new_token then state else -1 - state) b.lex_curr_pos b
