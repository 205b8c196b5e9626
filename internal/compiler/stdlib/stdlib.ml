%ext *

exception Exit
exception Match_failure = Match_failure
exception Assert_failure = Assert_failure
exception Invalid_argument = Invalid_argument
exception Failure = Failure
exception Not_found = Not_found
exception Out_of_memory = Out_of_memory
exception Stack_overflow = Stack_overflow
exception Sys_error = Sys_error
exception End_of_file = End_of_file
exception Division_by_zero = Division_by_zero
exception Sys_blocked_io = Sys_blocked_io
exception Undefined_recursive_module = Undefined_recursive_module

type ('a, 'b) result = Ok of 'a | Error of 'b

let invalid_arg message = raise (Invalid_argument message)
let failwith message = raise (Failure message)
let min a b = if a <= b then a else b
let max a b = if a >= b then a else b

(* Numbers *)

external float_of_bits : int64 -> float = "int64_float_of_bits"

let abs n = if n < 0 then -n else n
let lnot n = n lxor -1
let max_int = 0x3fff_ffff_ffff_ffff
let min_int = -0x4000_0000_0000_0000
let infinity = 1e999
let neg_infinity = -1e999
let nan = float_of_bits 0x7ff0_0000_0000_0001L
let max_float = 0x1.fffffffffffffp1023
let min_float = 0x1p-1022
let epsilon_float = 0x1p-52

(* Strings and conversions *)

external length : string -> int = "%string_length"
external char_at : string -> int -> char = "%string_unsafe_get"
external bytes_length : bytes -> int = "%bytes_length"
external bytes_create : int -> bytes = "bytes_create"
external as_string : bytes -> string = "%identity"
external concat : string -> string -> string = "bytes_concat"
external unsafe_chr : int -> char = "%identity"
external decimal : int -> string = "int_to_string"
external render : string -> int -> int -> float list -> string = "format_render"

let ( ^ ) a b = concat a b
let char_of_int n = if n land -256 = 0 then unsafe_chr n else invalid_arg "char_of_int"
let string_of_bool b = if b then "true" else "false"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None

let bool_of_string s =
  match bool_of_string_opt s with Some b -> b | None -> invalid_arg "bool_of_string"

let string_of_int n = decimal n
let int_of_string_opt s = match int_of_string s with n -> Some n | exception Failure _ -> None
let float_of_string_opt s = match float_of_string s with x -> Some x | exception Failure _ -> None

let rec reads_as_integer s i =
  i = length s || match char_at s i with '0' .. '9' | '-' -> reads_as_integer s (i + 1) | _ -> false

let valid_float_lexem s = if reads_as_integer s 0 then s ^ "." else s
let string_of_float x = valid_float_lexem (render "%.12g" 0 5 [ x ])

let rec ( @ ) front back =
  match front with
  | [] -> back
  | [ a ] -> a :: back
  | a :: b :: rest -> a :: b :: (rest @ back)

(* Channels are numbers in the machine's table, which holds their buffers. *)

type in_channel = int
type out_channel = int

type open_flag =
  | Open_rdonly
  | Open_wronly
  | Open_append
  | Open_creat
  | Open_trunc
  | Open_excl
  | Open_binary
  | Open_text
  | Open_nonblock

external flag_number : open_flag -> int = "%identity"
external channel_open : string -> int -> int -> bool -> int = "channel_open"
external channel_close : int -> unit = "channel_close"
external channel_flush : int -> unit = "channel_flush"
external channel_flush_all : unit -> unit = "channel_flush_all"
external channel_write : int -> string -> int -> int -> unit = "channel_write"
external channel_write_byte : int -> int -> unit = "channel_write_byte"
external channel_read : int -> bytes -> int -> int -> int = "channel_read"
external channel_read_byte : int -> int = "channel_read_byte"
external channel_read_line : int -> string = "channel_read_line"
external channel_seek : int -> int -> unit = "channel_seek"
external channel_position : int -> int = "channel_position"
external channel_length : int -> int = "channel_length"

let stdin = 0
let stdout = 1
let stderr = 2
let outside size pos len = pos < 0 || len < 0 || pos > size - len

let rec flag_set = function [] -> 0 | flag :: rest -> (1 lsl flag_number flag) lor flag_set rest

let open_out_gen flags permissions path = channel_open path (flag_set flags) permissions true
let open_out path = open_out_gen [ Open_wronly; Open_creat; Open_trunc ] 0o666 path
let open_out_bin = open_out
let flush oc = channel_flush oc
let flush_all () = channel_flush_all ()
let output_byte oc n = channel_write_byte oc n
let output_char oc c = channel_write_byte oc (int_of_char c)
let output_string oc s = channel_write oc s 0 (length s)
let output_bytes oc b = output_string oc (as_string b)

let output oc b pos len =
  if outside (bytes_length b) pos len then invalid_arg "output"
  else channel_write oc (as_string b) pos len

let output_substring oc s pos len =
  if outside (length s) pos len then invalid_arg "output_substring" else channel_write oc s pos len

let output_binary_int oc n =
  for byte = 3 downto 0 do output_byte oc (n asr (8 * byte)) done

let seek_out oc pos = channel_seek oc pos
let pos_out oc = channel_position oc
let out_channel_length oc = channel_length oc
let close_out oc = flush oc; channel_close oc
let close_in ic = channel_close ic
let close_in_noerr ic = try channel_close ic with Sys_error _ -> ()

let close_out_noerr oc =
  (try flush oc with Sys_error _ -> ());
  close_in_noerr oc

(* No channel translates line ends, so the two modes are the same. *)
let set_binary_mode_out _ _ = ()
let set_binary_mode_in _ _ = ()

let open_in_gen flags permissions path = channel_open path (flag_set flags) permissions false
let open_in path = open_in_gen [ Open_rdonly ] 0 path
let open_in_bin = open_in
let input_byte ic = channel_read_byte ic
let input_char ic = unsafe_chr (channel_read_byte ic)
let input_line ic = channel_read_line ic

let input ic b pos len =
  if outside (bytes_length b) pos len then invalid_arg "input" else channel_read ic b pos len

let rec unsafe_really_input ic b pos len =
  if len > 0 then
    match channel_read ic b pos len with
    | 0 -> raise End_of_file
    | got -> unsafe_really_input ic b (pos + got) (len - got)

let really_input ic b pos len =
  if outside (bytes_length b) pos len then invalid_arg "really_input"
  else unsafe_really_input ic b pos len

let really_input_string ic len =
  let b = bytes_create len in
  unsafe_really_input ic b 0 len;
  as_string b

let input_binary_int ic =
  let n = ref 0 in
  for _ = 1 to 4 do n := (!n lsl 8) lor input_byte ic done;
  (!n lsl 31) asr 31

let seek_in = seek_out
let pos_in = pos_out
let in_channel_length = out_channel_length

module LargeFile = struct
  external widen : int -> int64 = "%int64_of_int"
  external narrow : int64 -> int = "%int64_to_int"

  let seek_out oc pos = channel_seek oc (narrow pos)
  let pos_out oc = widen (channel_position oc)
  let out_channel_length oc = widen (channel_length oc)
  let seek_in = seek_out
  let pos_in = pos_out
  let in_channel_length = out_channel_length
end

let end_line oc = output_char oc '\n'; flush oc
let print_char c = output_char stdout c
let print_string s = output_string stdout s
let print_bytes b = output_bytes stdout b
let print_int n = print_string (string_of_int n)
let print_float x = print_string (string_of_float x)
let print_endline s = print_string s; end_line stdout
let print_newline () = end_line stdout
let prerr_char c = output_char stderr c
let prerr_string s = output_string stderr s
let prerr_bytes b = output_bytes stderr b
let prerr_int n = prerr_string (string_of_int n)
let prerr_float x = prerr_string (string_of_float x)
let prerr_endline s = prerr_string s; end_line stderr
let prerr_newline () = end_line stderr
let read_line () = flush stdout; input_line stdin
let read_int () = int_of_string (read_line ())
let read_int_opt () = int_of_string_opt (read_line ())
let read_float () = float_of_string (read_line ())
let read_float_opt () = float_of_string_opt (read_line ())

(* Formats *)

external format_text : ('a, 'b, 'c, 'd, 'e, 'f) format6 -> string = "%identity"
external as_format : string -> ('a, 'b, 'c, 'd, 'e, 'f) format6 = "%identity"

let string_of_format format = format_text format

(* The empty directive keeps the end of one format from joining the start of the other. *)
let ( ^^ ) first second = as_format (format_text first ^ "%," ^ format_text second)

(* Termination *)

external halt : int -> 'a = "sys_exit"

let exit_actions : (unit -> unit) list ref = { contents = [] }
let at_exit action = exit_actions := action :: !exit_actions

(* An action leaves the list before it runs, so it runs once even if it raises or exits. *)
let rec do_at_exit () =
  match !exit_actions with
  | [] -> flush_all ()
  | action :: rest ->
    exit_actions := rest;
    action ();
    do_at_exit ()

let exit status = do_at_exit (); halt status

%aliases
