type t = in_channel

type open_flag = Stdlib.open_flag =
  | Open_rdonly
  | Open_wronly
  | Open_append
  | Open_creat
  | Open_trunc
  | Open_excl
  | Open_binary
  | Open_text
  | Open_nonblock

let stdin = stdin
let open_bin = open_in_bin
let open_text = open_in
let open_gen = open_in_gen
let close = close_in
let close_noerr = close_in_noerr
let using ic f = Fun.protect ~finally:(fun () -> close_noerr ic) (fun () -> f ic)
let with_open_bin path f = using (open_bin path) f
let with_open_text path f = using (open_text path) f
let with_open_gen flags permissions path f = using (open_gen flags permissions path) f
let seek = LargeFile.seek_in
let pos = LargeFile.pos_in
let length = LargeFile.in_channel_length
let unless_ended read arg = match read arg with v -> Some v | exception End_of_file -> None
let input_char ic = unless_ended input_char ic
let input_byte ic = unless_ended input_byte ic
let input_line ic = unless_ended input_line ic
let input = input
let really_input ic b pos len = unless_ended (really_input ic b pos) len
let really_input_string ic len = unless_ended (really_input_string ic) len

let input_all ic =
  let all = Buffer.create 4096 in
  while unless_ended (Buffer.add_channel all ic) 65536 != None do () done;
  Buffer.contents all

let set_binary_mode = set_binary_mode_in

(*$ since 5.1 *)
let isatty = Omlvm_file_kind.input_is_terminal

let rec fold_lines f acc ic =
  match input_line ic with Some line -> fold_lines f (f acc line) ic | None -> acc

let input_lines ic = List.rev (fold_lines (fun earlier line -> line :: earlier) [] ic)

(*$ since 5.2 *)
(* No channel translates line ends. *)
let is_binary_mode _ = true

let input_bigarray = Omlvm_byte_array.input
let really_input_bigarray = Omlvm_byte_array.really_input
(*$ end *)
