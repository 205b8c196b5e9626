include Omlvm_ocamllex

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

let run_tables ~with_cells tables state b =
  let result = run ~with_cells tables state b in
  if result >= 0 && with_positions b then begin
    b.lex_start_p <- b.lex_curr_p;
    b.lex_curr_p <- { b.lex_curr_p with pos_cnum = b.lex_abs_pos + b.lex_curr_pos }
  end;
  result

let engine tables state b = run_tables ~with_cells:false tables state b
let new_engine tables state b = run_tables ~with_cells:true tables state b
