open Lexing

external get16 : string -> int -> int = "%caml_string_get16u"

let entry table i = get16 table (2 * i)

(* The columns of a state's row. A clause or a state is stored plus one, and 0 means none. *)
let column_clause = 0
let column_is_last = 1
let column_eof = 2
let column_classes = 3

let end_token_at b position =
  b.lex_curr_pos <- position;
  let previous = b.lex_curr_p in
  if previous != dummy_pos then begin
    b.lex_start_p <- previous;
    b.lex_curr_p <- { previous with pos_cnum = b.lex_abs_pos + position }
  end

(* Ends the token at the last place where a clause matched. *)
let finish b =
  if b.lex_last_action < 0 then begin
    b.lex_curr_pos <- b.lex_last_pos;
    failwith "lexing: empty token"
  end;
  end_token_at b b.lex_last_pos;
  b.lex_last_action

let rec walk classes width rows b state position =
  let row = state * width in
  let clause = entry rows (row + column_clause) in
  if clause > 0 then begin
    b.lex_last_pos <- position;
    b.lex_last_action <- clause - 1
  end;
  if position < b.lex_buffer_len then begin
    let byte_class = Char.code classes.[Char.code (Bytes.get b.lex_buffer position)] in
    let next = entry rows (row + column_classes + byte_class) in
    if next = 0 then finish b else walk classes width rows b (next - 1) (position + 1)
  end
  else if entry rows (row + column_is_last) = 1 then finish b
  else if b.lex_eof_reached then begin
    let next = entry rows (row + column_eof) in
    if next = 0 then finish b
    else begin
      (* A terminal may have more to give after its end has been consumed. *)
      b.lex_eof_reached <- false;
      walk classes width rows b (next - 1) position
    end
  end
  else begin
    b.lex_curr_pos <- position;
    -1 - state
  end

let needs_input result = result < 0
let refill b = b.refill_buff b

let resume classes width rows stopped b =
  if needs_input stopped then walk classes width rows b (-1 - stopped) b.lex_curr_pos
  else begin
    b.lex_start_pos <- b.lex_curr_pos;
    b.lex_last_pos <- b.lex_curr_pos;
    b.lex_last_action <- -1;
    walk classes width rows b 0 b.lex_curr_pos
  end

let rec refill_until_token classes width rows result b =
  if needs_input result then begin
    refill b;
    refill_until_token classes width rows (resume classes width rows result b) b
  end
  else result

let scan classes width rows b =
  refill_until_token classes width rows (resume classes width rows 0 b) b

(* The outcome of a quick scan is a clause in the low 16 bits, and above them where its token ends. *)
let unsure = -1
let matched clause position = (position lsl 16) lor clause
let is_past (position : int) limit = position >= limit
let class_at classes buffer position = Char.code (String.unsafe_get classes (Char.code (Bytes.unsafe_get buffer position)))

let scan_quickly initial classes width rows b =
  let outcome = initial b.lex_buffer b.lex_buffer_len b.lex_curr_pos in
  if outcome = unsure then scan classes width rows b
  else begin
    b.lex_start_pos <- b.lex_curr_pos;
    b.lex_last_pos <- outcome lsr 16;
    b.lex_last_action <- outcome land 0xffff;
    end_token_at b (outcome lsr 16);
    outcome land 0xffff
  end

let from_start b n = b.lex_start_pos + n
let from_end b n = b.lex_curr_pos - n

(* Finding the named parts of a lexeme.

   The clause's program is run on all of its paths at once, a byte at a time, and each path
   carries its own cells. Where two paths reach one instruction, only that with the greater cells
   goes on. Cells are in the order of the names, so a name further left takes as much as it can.
   The time is linear in the length of the lexeme. *)

type cells = int array

let cell (cells : cells) i = cells.(i)

(* An instruction is three entries. The first instruction is the one that accepts. *)
let opcode program pc = entry program (3 * pc)
let operand program pc = entry program ((3 * pc) + 1)
let successor program pc = entry program ((3 * pc) + 2)
let op_byte = 1
let op_eof = 2
let op_split = 3
let op_record = 4
let set_has sets set byte = Char.code sets.[(32 * set) + (byte lsr 3)] land (1 lsl (byte land 7)) <> 0

let rec is_greater_from i (a : cells) (b : cells) =
  i < Array.length a && (a.(i) > b.(i) || (a.(i) = b.(i) && is_greater_from (i + 1) a b))

let locate ~program ~sets ~start ~cells b =
  let size = String.length program / 6 in
  (* For each instruction, the last position at which a path reached it, and that path's cells. *)
  let reached_at = Array.make size (-1) in
  let best : cells array = Array.make size [||] in
  let waiting = ref [] in
  let rec reach position pc cells =
    let is_first = reached_at.(pc) <> position in
    if is_first || is_greater_from 0 cells best.(pc) then begin
      reached_at.(pc) <- position;
      best.(pc) <- cells;
      let op = opcode program pc in
      if op = op_byte then (if is_first then waiting := pc :: !waiting)
      else if op = op_eof then (if position = b.lex_buffer_len then reach position (successor program pc) cells)
      else if op = op_split then begin
        reach position (operand program pc) cells;
        reach position (successor program pc) cells
      end
      else if op = op_record then begin
        let cells = Array.copy cells in
        cells.(operand program pc) <- position;
        reach position (successor program pc) cells
      end
    end
  in
  reach b.lex_start_pos start (Array.make cells (-1));
  for position = b.lex_start_pos to b.lex_curr_pos - 1 do
    let byte = Bytes.get_uint8 b.lex_buffer position in
    let keep_if_taken paths pc =
      if set_has sets (operand program pc) byte then (successor program pc, best.(pc)) :: paths else paths
    in
    let paths = List.fold_left keep_if_taken [] !waiting in
    waiting := [];
    List.iter (fun (pc, cells) -> reach (position + 1) pc cells) paths
  done;
  best.(0)
