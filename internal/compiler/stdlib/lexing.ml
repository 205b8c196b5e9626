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

let dummy_pos = { pos_fname = ""; pos_lnum = 0; pos_bol = 0; pos_cnum = -1 }

let empty_lexbuf with_positions refill_buff =
  let start = if with_positions then { dummy_pos with pos_lnum = 1; pos_cnum = 0 } else dummy_pos in
  { refill_buff; lex_buffer = Bytes.empty; lex_buffer_len = 0; lex_abs_pos = 0; lex_start_pos = 0;
    lex_curr_pos = 0; lex_last_pos = 0; lex_last_action = 0; lex_eof_reached = false;
    lex_mem = [||]; lex_start_p = start; lex_curr_p = start }

let chunk_size = 512

(* Makes room for a chunk, and forgets the text before the current lexeme. *)
let make_room b =
  let dropped = b.lex_start_pos in
  let kept = b.lex_buffer_len - dropped in
  let buffer = Bytes.create (2 * (kept + chunk_size)) in
  Bytes.blit b.lex_buffer dropped buffer 0 kept;
  b.lex_buffer <- buffer;
  b.lex_buffer_len <- kept;
  b.lex_abs_pos <- b.lex_abs_pos + dropped;
  b.lex_start_pos <- 0;
  b.lex_curr_pos <- b.lex_curr_pos - dropped;
  b.lex_last_pos <- b.lex_last_pos - dropped;
  Array.iteri (fun i pos -> if pos >= 0 then b.lex_mem.(i) <- pos - dropped) b.lex_mem

let from_function ?(with_positions = true) read =
  let chunk = Bytes.create chunk_size in
  empty_lexbuf with_positions (fun b ->
      match read chunk chunk_size with
      | 0 -> b.lex_eof_reached <- true
      | got ->
        if b.lex_buffer_len + got > Bytes.length b.lex_buffer then make_room b;
        Bytes.blit chunk 0 b.lex_buffer b.lex_buffer_len got;
        b.lex_buffer_len <- b.lex_buffer_len + got)

let from_channel ?with_positions ic = from_function ?with_positions (fun chunk -> input ic chunk 0)

let from_string ?(with_positions = true) s =
  { (empty_lexbuf with_positions (fun b -> b.lex_eof_reached <- true)) with
    lex_buffer = Bytes.of_string s; lex_buffer_len = String.length s; lex_eof_reached = true }

let with_positions b = b.lex_curr_p != dummy_pos
let set_filename b pos_fname = b.lex_curr_p <- { b.lex_curr_p with pos_fname }

let set_position b position =
  b.lex_curr_p <- { position with pos_fname = b.lex_curr_p.pos_fname };
  b.lex_abs_pos <- position.pos_cnum

let sub_lexeme b start stop = Bytes.sub_string b.lex_buffer start (stop - start)
let sub_lexeme_opt b start stop = if start < 0 then None else Some (sub_lexeme b start stop)
let sub_lexeme_char b i = Bytes.get b.lex_buffer i
let sub_lexeme_char_opt b i = if i < 0 then None else Some (sub_lexeme_char b i)
let lexeme b = sub_lexeme b b.lex_start_pos b.lex_curr_pos
let lexeme_char b i = sub_lexeme_char b (b.lex_start_pos + i)
let lexeme_start_p b = b.lex_start_p
let lexeme_end_p b = b.lex_curr_p
let lexeme_start b = b.lex_start_p.pos_cnum
let lexeme_end b = b.lex_curr_p.pos_cnum

let new_line b =
  let p = b.lex_curr_p in
  if with_positions b then
    b.lex_curr_p <- { p with pos_lnum = p.pos_lnum + 1; pos_bol = p.pos_cnum }

let flush_input b =
  b.lex_curr_pos <- 0;
  b.lex_abs_pos <- 0;
  b.lex_buffer_len <- 0;
  if with_positions b then
    b.lex_curr_p <- { b.lex_curr_p with pos_lnum = 1; pos_bol = 0; pos_cnum = 0 }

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

let end_of_input = 256
let entry table i = String.get_int16_le table (2 * i)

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

let record_transition tables state symbol b =
  let slot = entry tables.lex_base_code state + symbol in
  let offset =
    if entry tables.lex_check_code slot = state then entry tables.lex_trans_code slot
    else entry tables.lex_default_code state
  in
  if offset > 0 then run_moves tables.lex_code offset b.lex_mem b.lex_curr_pos

let back_up b =
  b.lex_curr_pos <- b.lex_last_pos;
  if b.lex_last_action < 0 then failwith "lexing: empty token";
  b.lex_last_action

let rec visit ~with_cells tables state b =
  let base = entry tables.lex_base state in
  if base < 0 then begin
    if with_cells then settle_cells tables tables.lex_base_code state b;
    -1 - base
  end
  else begin
    let action = entry tables.lex_backtrk state in
    if action >= 0 then begin
      if with_cells then settle_cells tables tables.lex_backtrk_code state b;
      b.lex_last_pos <- b.lex_curr_pos;
      b.lex_last_action <- action
    end;
    let position = b.lex_curr_pos in
    if position < b.lex_buffer_len then begin
      b.lex_curr_pos <- position + 1;
      follow ~with_cells tables state base (Bytes.get_uint8 b.lex_buffer position) b
    end
    else if b.lex_eof_reached then follow ~with_cells tables state base end_of_input b
    else -1 - state
  end

and follow ~with_cells tables state base symbol b =
  let next =
    if entry tables.lex_check (base + symbol) = state then entry tables.lex_trans (base + symbol)
    else entry tables.lex_default state
  in
  if next < 0 then back_up b
  else begin
    if with_cells then record_transition tables state symbol b;
    (* The end has been consumed, and a terminal may have more to give after it. *)
    if symbol = end_of_input then b.lex_eof_reached <- false;
    visit ~with_cells tables next b
  end

let run_tables ~with_cells tables state b =
  let is_new_token = state >= 0 in
  if is_new_token then begin
    b.lex_start_pos <- b.lex_curr_pos;
    b.lex_last_pos <- b.lex_curr_pos;
    b.lex_last_action <- -1
  end;
  let result = visit ~with_cells tables (if is_new_token then state else -1 - state) b in
  if result >= 0 && with_positions b then begin
    b.lex_start_p <- b.lex_curr_p;
    b.lex_curr_p <- { b.lex_curr_p with pos_cnum = b.lex_abs_pos + b.lex_curr_pos }
  end;
  result

let engine tables state b = run_tables ~with_cells:false tables state b
let new_engine tables state b = run_tables ~with_cells:true tables state b
