type extern_flags = No_sharing | Closures | Compat_32

external write : int -> 'a -> extern_flags list -> string = "marshal_write"
external size_at : bytes -> int -> int = "marshal_size"
external read : bytes -> int -> int -> string -> 'a = "marshal_read"

(*$ until 4.13 *)
let major_version = 4
let header_size = 20
let reader_name = "input_value"
(*$ since 5.0 *)
let major_version = 5
let header_size = 16
let reader_name = "input_val_from_string"
(*$ end *)

let to_string v flags = write major_version v flags
let to_bytes v flags = Bytes.unsafe_of_string (to_string v flags)
let to_channel oc v flags = output_string oc (to_string v flags)
let lacks b pos len = pos < 0 || len < 0 || pos > Bytes.length b - len

let to_buffer b pos len v flags =
  if lacks b pos len then invalid_arg "Marshal.to_buffer: substring out of bounds";
  let message = to_string v flags in
  let size = String.length message in
  if size > len then failwith "Marshal.to_buffer: buffer overflow";
  Bytes.blit_string message 0 b pos size;
  size

let total_size b pos =
  if lacks b pos header_size then invalid_arg "Marshal.data_size";
  let size = size_at b pos in
  if size < 0 then failwith "Marshal.data_size: bad object";
  size

let data_size b pos = total_size b pos - header_size

let from_bytes b pos =
  if lacks b pos header_size then invalid_arg "Marshal.from_bytes";
  let size = total_size b pos in
  if lacks b pos size then invalid_arg "Marshal.from_bytes";
  read b pos size reader_name

let from_string s pos = from_bytes (Bytes.unsafe_of_string s) pos
let from_channel = input_value
