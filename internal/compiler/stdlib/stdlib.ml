type fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan
type 'a ref = { mutable contents : 'a }
type ('a, 'b, 'c, 'd, 'e, 'f) format6 = ('a, 'b, 'c, 'd, 'e, 'f) CamlinternalFormatBasics.format6
type ('a, 'b, 'c, 'd) format4 = ('a, 'b, 'c, 'c, 'c, 'd) format6
type ('a, 'b, 'c) format = ('a, 'b, 'c, 'c) format4

external raise : exn -> 'a = "%raise"
external raise_notrace : exn -> 'a = "%raise_notrace"
external ( = ) : 'a -> 'a -> bool = "%equal"
external ( <> ) : 'a -> 'a -> bool = "%notequal"
external ( < ) : 'a -> 'a -> bool = "%lessthan"
external ( > ) : 'a -> 'a -> bool = "%greaterthan"
external ( <= ) : 'a -> 'a -> bool = "%lessequal"
external ( >= ) : 'a -> 'a -> bool = "%greaterequal"
external compare : 'a -> 'a -> int = "%compare"
external ( == ) : 'a -> 'a -> bool = "%eq"
external ( != ) : 'a -> 'a -> bool = "%noteq"
external not : bool -> bool = "%boolnot"
external ( && ) : bool -> bool -> bool = "%sequand"
external ( & ) : bool -> bool -> bool = "%sequand"
external ( || ) : bool -> bool -> bool = "%sequor"
external ( or ) : bool -> bool -> bool = "%sequor"
external __LOC__ : string = "%loc_LOC"
external __FILE__ : string = "%loc_FILE"
external __LINE__ : int = "%loc_LINE"
external __MODULE__ : string = "%loc_MODULE"
external __POS__ : string * int * int * int = "%loc_POS"
external __FUNCTION__ : string = "%loc_FUNCTION"
external __LOC_OF__ : 'a -> string * 'a = "%loc_LOC"
external __LINE_OF__ : 'a -> int * 'a = "%loc_LINE"
external __POS_OF__ : 'a -> (string * int * int * int) * 'a = "%loc_POS"
external ( |> ) : 'a -> ('a -> 'b) -> 'b = "%revapply"
external ( @@ ) : ('a -> 'b) -> 'a -> 'b = "%apply"
external ( ~- ) : int -> int = "%negint"
external ( ~+ ) : int -> int = "%identity"
external succ : int -> int = "%succint"
external pred : int -> int = "%predint"
external ( + ) : int -> int -> int = "%addint"
external ( - ) : int -> int -> int = "%subint"
external ( * ) : int -> int -> int = "%mulint"
external ( / ) : int -> int -> int = "%divint"
external ( mod ) : int -> int -> int = "%modint"
external ( land ) : int -> int -> int = "%andint"
external ( lor ) : int -> int -> int = "%orint"
external ( lxor ) : int -> int -> int = "%xorint"
external ( lsl ) : int -> int -> int = "%lslint"
external ( lsr ) : int -> int -> int = "%lsrint"
external ( asr ) : int -> int -> int = "%asrint"
external ( ~-. ) : float -> float = "%negfloat"
external ( ~+. ) : float -> float = "%identity"
external ( +. ) : float -> float -> float = "%addfloat"
external ( -. ) : float -> float -> float = "%subfloat"
external ( *. ) : float -> float -> float = "%mulfloat"
external ( /. ) : float -> float -> float = "%divfloat"
external ( ** ) : float -> float -> float = "float_pow"
external sqrt : float -> float = "%sqrtfloat"
external exp : float -> float = "float_exp"
external log : float -> float = "float_log"
external log10 : float -> float = "float_log10"
external expm1 : float -> float = "float_expm1"
external log1p : float -> float = "float_log1p"
external cos : float -> float = "float_cos"
external sin : float -> float = "float_sin"
external tan : float -> float = "float_tan"
external acos : float -> float = "float_acos"
external asin : float -> float = "float_asin"
external atan : float -> float = "float_atan"
external atan2 : float -> float -> float = "float_atan2"
external hypot : float -> float -> float = "float_hypot"
external cosh : float -> float = "float_cosh"
external sinh : float -> float = "float_sinh"
external tanh : float -> float = "float_tanh"
external acosh : float -> float = "float_acosh"
external asinh : float -> float = "float_asinh"
external atanh : float -> float = "float_atanh"
external ceil : float -> float = "float_ceil"
external floor : float -> float = "float_floor"
external abs_float : float -> float = "%absfloat"
external copysign : float -> float -> float = "float_copysign"
external mod_float : float -> float -> float = "float_fmod"
external frexp : float -> float * int = "float_frexp"
external ldexp : float -> int -> float = "float_ldexp"
external modf : float -> float * float = "float_modf"
external float : int -> float = "%floatofint"
external float_of_int : int -> float = "%floatofint"
external truncate : float -> int = "%intoffloat"
external int_of_float : float -> int = "%intoffloat"
external classify_float : float -> fpclass = "float_classify"
external int_of_char : char -> int = "%identity"
external ignore : 'a -> unit = "%ignore"
external int_of_string : string -> int = "int_of_string"
external float_of_string : string -> float = "float_of_string"
external fst : 'a * 'b -> 'a = "%field0"
external snd : 'a * 'b -> 'b = "%field1"
external ref : 'a -> 'a ref = "%makemutable"
external ( ! ) : 'a ref -> 'a = "%field0"
external ( := ) : 'a ref -> 'a -> unit = "%setfield0"
external incr : int ref -> unit = "%incr"
external decr : int ref -> unit = "%decr"
external format_of_string :
  ('a, 'b, 'c, 'd, 'e, 'f) format6 -> ('a, 'b, 'c, 'd, 'e, 'f) format6 = "%identity"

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
(*$ until 4.13 *)
let nan = float_of_bits 0x7ff0_0000_0000_0001L
(*$ since 5.1 *)
let nan = float_of_bits 0x7ff8_0000_0000_0001L
(*$ end *)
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
external float_text : float -> string = "float_to_string"

let ( ^ ) a b = concat a b
let char_of_int n = if n land -256 = 0 then unsafe_chr n else invalid_arg "char_of_int"
let string_of_bool b = if b then "true" else "false"
let bool_of_string_opt = function "true" -> Some true | "false" -> Some false | _ -> None

let bool_of_string s =
  match bool_of_string_opt s with Some b -> b | None -> invalid_arg "bool_of_string"

let string_of_int n = decimal n

(* Programs try every word as a number, so most words are turned down without an exception. *)
let int_of_string_opt s =
  if length s = 0 || char_at s 0 > '9' then None
  else match int_of_string s with n -> Some n | exception Failure _ -> None

let float_of_string_opt s = match float_of_string s with x -> Some x | exception Failure _ -> None

let rec reads_as_integer s i =
  i = length s || match char_at s i with '0' .. '9' | '-' -> reads_as_integer s (i + 1) | _ -> false

let valid_float_lexem s = if reads_as_integer s 0 then s ^ "." else s
let string_of_float x = float_text x

let rec ( @ ) front back =
  match front with
  | [] -> back
  | [ a ] -> a :: back
  | a :: b :: rest -> a :: b :: (rest @ back)
(*$ since 5.1 *)
[@@tail_mod_cons]
(*$ end *)

(* Channels. The primitives know this record, and take over when the buffer is full or empty. *)

type channel = {
  mutable descriptor : int; (* -1 once closed *)
  mutable buffer : bytes; (* empty until it is needed *)
  mutable next : int; (* the first byte not yet read, or not yet written *)
  mutable stop : int; (* the end of the bytes in use *)
  mutable offset : int; (* the descriptor's position in its file *)
  mutable buffered : bool;
}

type in_channel = channel
type out_channel = channel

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

type refilled = At_end | Filled | Must_wait of int array [@@warning "-37"]

external as_bytes : string -> bytes = "%identity"
external byte_at : bytes -> int -> char = "%bytes_unsafe_get"
external set_byte : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external flag_number : open_flag -> int = "%identity"
external file_open : string -> int -> int -> int = "file_open"
external channel_close : channel -> unit = "channel_close"
external channel_flush : channel -> bool = "channel_flush"
external channel_flush_all : unit -> channel option = "channel_flush_all"
external channel_write : channel -> string -> int -> int -> bool = "channel_write"
external channel_write_char : channel -> char -> bool = "channel_write_char"
external channel_refill : channel -> refilled = "channel_refill"
external channel_seek : channel -> int -> unit = "channel_seek"
external channel_length : channel -> int = "channel_length"
external find_char : bytes -> int -> int -> char -> int = "bytes_index"
external slice : bytes -> int -> int -> string = "bytes_sub"
external blit : bytes -> int -> bytes -> int -> int -> unit = "bytes_blit"
external join : string -> string list -> string = "bytes_join"

let stdin =
  { descriptor = 0; buffer = as_bytes ""; next = 0; stop = 0; offset = 0; buffered = true }

let stdout = { stdin with descriptor = 1 }
let stderr = { stdin with descriptor = 2 }
let outside size pos len = pos < 0 || len < 0 || pos > size - len
let rec flag_set = function [] -> 0 | flag :: rest -> (1 lsl flag_number flag) lor flag_set rest

(* Where a primitive would hold up other threads, it says so, and is called again after a wait.
   Threads switch only where a function starts or a loop turns, so the operations below are atomic
   as long as neither comes between reading a channel's fields and writing them. *)

let await terms =
  match Omlvm_hooks.await terms with
  | Ready | Interrupted -> ()
  | Timed_out -> raise Sys_blocked_io
  | Closed -> raise (Sys_error "Bad file descriptor")

let rec drain oc =
  let no_deadline = -1 and can_write = 1 in
  await [| no_deadline; 0; oc.descriptor; can_write |];
  if channel_flush oc then drain oc

let rec refill_after terms ic =
  await terms;
  ic.next < ic.stop
  || match channel_refill ic with At_end -> false | Filled -> true | Must_wait terms -> refill_after terms ic

let rec open_channel flags permissions path =
  Omlvm_hooks.before_open.current path;
  let descriptor = file_open path (flag_set flags) permissions in
  if descriptor >= 0 then { descriptor; buffer = as_bytes ""; next = 0; stop = 0; offset = 0; buffered = true }
  else begin
    Omlvm_hooks.await_retry ();
    open_channel flags permissions path
  end

let open_out_gen = open_channel
let open_out path = open_channel [ Open_wronly; Open_creat; Open_trunc ] 0o666 path
let open_out_bin = open_out
let flush oc = if oc.stop > 0 && channel_flush oc then drain oc

let rec flush_all () =
  match channel_flush_all () with
  | None -> ()
  | Some full ->
    (try drain full with Sys_error _ -> ());
    flush_all ()

let output_char oc c =
  let stop = oc.stop in
  if stop < bytes_length oc.buffer then begin
    set_byte oc.buffer stop c;
    oc.stop <- stop + 1
  end
  else if channel_write_char oc c then drain oc

let output_byte oc n = output_char oc (unsafe_chr (n land 255))

let write oc s pos len =
  let stop = oc.stop in
  if stop + len <= bytes_length oc.buffer then begin
    blit (as_bytes s) pos oc.buffer stop len;
    oc.stop <- stop + len
  end
  else if channel_write oc s pos len then drain oc

external get_64_bits : string -> int -> int64 = "%caml_string_get64u"
external set_64_bits : bytes -> int -> int64 -> unit = "%caml_bytes_set64u"

(* A short string is copied as whole words, with the zeros that pad it. *)
let output_string oc s =
  let len = length s and stop = oc.stop and buffer = oc.buffer in
  if len <= 16 && stop + 16 <= bytes_length buffer then begin
    if len > 0 then set_64_bits buffer stop (get_64_bits s 0);
    if len > 8 then set_64_bits buffer (stop + 8) (get_64_bits s 8);
    oc.stop <- stop + len
  end
  else write oc s 0 len

let output_bytes oc b = output_string oc (as_string b)

let output oc b pos len =
  if outside (bytes_length b) pos len then invalid_arg "output"
  else write oc (as_string b) pos len

let output_substring oc s pos len =
  if outside (length s) pos len then invalid_arg "output_substring" else write oc s pos len

let output_binary_int oc n = for byte = 3 downto 0 do output_byte oc (n asr (8 * byte)) done
let seek_out oc pos = flush oc; channel_seek oc pos
let pos_out oc = oc.offset + oc.stop - oc.next
let out_channel_length oc = channel_length oc

let close_in ic =
  (match Omlvm_hooks.threads.current with Some threads -> threads.before_close ic.descriptor | None -> ());
  channel_close ic

let close_out oc = flush oc; close_in oc
let close_in_noerr ic = try close_in ic with Sys_error _ -> ()

let close_out_noerr oc =
  (try flush oc with Sys_error _ -> ());
  close_in_noerr oc

(* No channel translates line ends, so the two modes are the same. *)
let set_binary_mode_out _ _ = ()
let set_binary_mode_in _ _ = ()

let open_in_gen = open_channel
let open_in path = open_channel [ Open_rdonly ] 0 path
let open_in_bin = open_in

let has_input ic =
  ic.next < ic.stop
  || match channel_refill ic with At_end -> false | Filled -> true | Must_wait terms -> refill_after terms ic

let input_char ic =
  if not (has_input ic) then raise End_of_file;
  let next = ic.next in
  ic.next <- next + 1;
  byte_at ic.buffer next

let input_byte ic = int_of_char (input_char ic)

let rec join_reversed later = function
  | [] -> join "" later
  | part :: earlier -> join_reversed (part :: later) earlier

(* [earlier] holds what previous buffers gave of the line, latest first. *)
let rec finish_line ic earlier =
  if has_input ic then begin
    let start = ic.next in
    let newline = find_char ic.buffer start ic.stop '\n' in
    if newline < 0 then begin
      ic.next <- ic.stop;
      finish_line ic (slice ic.buffer start (ic.stop - start) :: earlier)
    end
    else begin
      ic.next <- newline + 1;
      let last = slice ic.buffer start (newline - start) in
      if earlier == [] then last else join_reversed [ last ] earlier
    end
  end
  else if earlier == [] then raise End_of_file
  else join_reversed [] earlier

let input_line ic = finish_line ic []

let unsafe_input ic b pos len =
  if len > 0 && has_input ic then begin
    let len = if len < ic.stop - ic.next then len else ic.stop - ic.next in
    blit ic.buffer ic.next b pos len;
    ic.next <- ic.next + len;
    len
  end
  else 0

let input ic b pos len =
  if outside (bytes_length b) pos len then invalid_arg "input" else unsafe_input ic b pos len

let rec unsafe_really_input ic b pos len =
  if len > 0 then
    match unsafe_input ic b pos len with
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

external marshal_write : int -> 'a -> unit list -> string = "marshal_write"
external marshal_size : bytes -> int -> int = "marshal_size"
external marshal_read : bytes -> int -> int -> string -> 'a = "marshal_read"

(*$ until 4.13 *)
let output_value oc v = output_string oc (marshal_write 4 v [])
(*$ since 5.0 *)
let output_value oc v = output_string oc (marshal_write 5 v [])
(*$ end *)

(* Extends [start] to [size] bytes. A damaged header may give any size, so room is made only as
   fast as bytes arrive. *)
let rec input_message ic start size =
  let have = bytes_length start in
  if have >= size then start
  else begin
    let most = (4 * have) + 65536 in
    let longer = bytes_create (if size < most then size else most) in
    blit start 0 longer 0 have;
    (try unsafe_really_input ic longer have (bytes_length longer - have)
     with End_of_file -> failwith "input_value: truncated object");
    input_message ic longer size
  end

let input_value ic =
  let shortest_header = 20 in
  if not (has_input ic) then raise End_of_file;
  let header = input_message ic (bytes_create 0) shortest_header in
  let size = marshal_size header 0 in
  if size < 0 then failwith "input_value: bad object";
  marshal_read (input_message ic header size) 0 size "input_value"

let seek_in ic pos =
  let buffer_start = ic.offset - ic.stop in
  if pos >= buffer_start && pos < ic.offset then ic.next <- pos - buffer_start
  else channel_seek ic pos

let pos_in ic = ic.offset - ic.stop + ic.next
let in_channel_length ic = channel_length ic

module LargeFile = struct
  external widen : int -> int64 = "%int64_of_int"
  external narrow : int64 -> int = "%int64_to_int"

  let seek_out oc pos = seek_out oc (narrow pos)
  let pos_out oc = widen (pos_out oc)
  let out_channel_length oc = widen (channel_length oc)
  let seek_in ic pos = seek_in ic (narrow pos)
  let pos_in ic = widen (pos_in ic)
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

open Omlvm_hooks

let at_exit action = exit_actions.current <- action :: exit_actions.current

(* An action leaves the list before it runs, so it runs once even if it raises or exits. *)
let rec run_exit_actions () =
  match exit_actions.current with
  | [] -> flush_all ()
  | action :: rest ->
    exit_actions.current <- rest;
    action ();
    run_exit_actions ()

(*$ until 4.13 *)
let do_at_exit = run_exit_actions
(*$ since 5.0 *)
let do_domain_local_at_exit = ref (fun () -> ())

let do_at_exit () =
  !do_domain_local_at_exit ();
  run_exit_actions ()
(*$ end *)

let exit status = do_at_exit (); halt status

module Arg = Stdlib__Arg
module Array = Stdlib__Array
module ArrayLabels = Stdlib__ArrayLabels
module Atomic = Stdlib__Atomic
module Bigarray = Stdlib__Bigarray
module Bool = Stdlib__Bool
module Buffer = Stdlib__Buffer
module Bytes = Stdlib__Bytes
module BytesLabels = Stdlib__BytesLabels
module Callback = Stdlib__Callback
module Char = Stdlib__Char
module Complex = Stdlib__Complex
(*$ since 5.0 *)
module Condition = Stdlib__Condition
(*$ end *)
module Digest = Stdlib__Digest
(*$ since 5.0 *)
module Domain = Stdlib__Domain
(*$ end *)
(*$ since 5.2 *)
module Dynarray = Stdlib__Dynarray
(*$ since 5.0 *)
module Effect = Stdlib__Effect
(*$ end *)
module Either = Stdlib__Either
module Ephemeron = Stdlib__Ephemeron
module Filename = Stdlib__Filename
module Float = Stdlib__Float
module Format = Stdlib__Format
module Fun = Stdlib__Fun
module Gc = Stdlib__Gc
module Genlex = Stdlib__Genlex
module Hashtbl = Stdlib__Hashtbl
module In_channel = Stdlib__In_channel
module Int = Stdlib__Int
module Int32 = Stdlib__Int32
module Int64 = Stdlib__Int64
module Lazy = Stdlib__Lazy
module Lexing = Stdlib__Lexing
module List = Stdlib__List
module ListLabels = Stdlib__ListLabels
module Map = Stdlib__Map
module Marshal = Stdlib__Marshal
module MoreLabels = Stdlib__MoreLabels
(*$ since 5.0 *)
module Mutex = Stdlib__Mutex
(*$ end *)
module Nativeint = Stdlib__Nativeint
module Obj = Stdlib__Obj
module Oo = Stdlib__Oo
module Option = Stdlib__Option
module Out_channel = Stdlib__Out_channel
module Pervasives = Stdlib__Pervasives
module Parsing = Stdlib__Parsing
module Printexc = Stdlib__Printexc
module Printf = Stdlib__Printf
module Queue = Stdlib__Queue
module Random = Stdlib__Random
module Result = Stdlib__Result
module Scanf = Stdlib__Scanf
(*$ since 5.0 *)
module Semaphore = Stdlib__Semaphore
(*$ end *)
module Seq = Stdlib__Seq
module Set = Stdlib__Set
module Stack = Stdlib__Stack
module StdLabels = Stdlib__StdLabels
module Stream = Stdlib__Stream
module String = Stdlib__String
module StringLabels = Stdlib__StringLabels
module Sys = Stdlib__Sys
(*$ since 5.1 *)
module Type = Stdlib__Type
(*$ end *)
module Uchar = Stdlib__Uchar
module Unit = Stdlib__Unit
module Weak = Stdlib__Weak
