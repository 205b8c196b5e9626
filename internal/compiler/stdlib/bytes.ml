(* Byte sequences and strings have one layout, so most functions are [String]'s under a cast. *)

type t = bytes

external length : bytes -> int = "%bytes_length"
external get : bytes -> int -> char = "%bytes_safe_get"
external set : bytes -> int -> char -> unit = "%bytes_safe_set"
external create : int -> bytes = "bytes_create"
external unsafe_get : bytes -> int -> char = "%bytes_unsafe_get"
external unsafe_set : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external unsafe_blit : bytes -> int -> bytes -> int -> int -> unit = "bytes_blit"
external unsafe_blit_string : string -> int -> bytes -> int -> int -> unit = "bytes_blit"
external unsafe_fill : bytes -> int -> int -> char -> unit = "bytes_fill"
external text : bytes -> string = "%identity"
external texts : bytes list -> string list = "%identity"
external own : string -> bytes = "%identity"
external own_all : string list -> bytes list = "%identity"

let unsafe_to_string b = text b
let unsafe_of_string s = own s
let empty = own ""
let make n c = own (String.make n c)
let init n f = own (String.init n f)
let of_string = String.to_bytes
let to_string = String.of_bytes
let copy b = of_string (text b)
let sub_string b pos len = String.sub (text b) pos len
let sub b pos len = own (sub_string b pos len)
let fill = String.fill
let blit_string = String.blit
let outside b pos len = pos < 0 || len < 0 || pos > length b - len

let blit src src_pos dst dst_pos len =
  if outside src src_pos len || outside dst dst_pos len then invalid_arg "Bytes.blit"
  else unsafe_blit src src_pos dst dst_pos len

let checked_sum a b =
  let sum = a + b in
  if (a lxor sum) land (b lxor sum) < 0 then invalid_arg "Bytes.extend" else sum

let extend b left right =
  let extended = create (checked_sum (checked_sum (length b) left) right) in
  let src_pos = if left < 0 then -left else 0 and dst_pos = if left > 0 then left else 0 in
  let kept = min (length b - src_pos) (length extended - dst_pos) in
  if src_pos >= 0 && kept > 0 then unsafe_blit b src_pos extended dst_pos kept;
  extended

let concat separator parts = own (String.concat (text separator) (texts parts))
let cat a b = own (text a ^ text b)
let iter f b = String.iter f (text b)
let iteri f b = String.iteri f (text b)
let map f b = own (String.map f (text b))
let mapi f b = own (String.mapi f (text b))
let fold_left f start b = String.fold_left f start (text b)
let fold_right f b start = String.fold_right f (text b) start
let for_all p b = String.for_all p (text b)
let exists p b = String.exists p (text b)

(* These two return a string unchanged when they can, and the result must be fresh. *)
let trim b = of_string (String.trim (text b))
let escaped b = of_string (String.escaped (text b))

let index b c = String.index (text b) c
let index_opt b c = String.index_opt (text b) c
let rindex b c = String.rindex (text b) c
let rindex_opt b c = String.rindex_opt (text b) c
let index_from b i c = String.index_from (text b) i c
let index_from_opt b i c = String.index_from_opt (text b) i c
let rindex_from b i c = String.rindex_from (text b) i c
let rindex_from_opt b i c = String.rindex_from_opt (text b) i c
let contains b c = String.contains (text b) c
let contains_from b i c = String.contains_from (text b) i c
let rcontains_from b i c = String.rcontains_from (text b) i c
let uppercase b = own (String.uppercase (text b))
let lowercase b = own (String.lowercase (text b))
let capitalize b = own (String.capitalize (text b))
let uncapitalize b = own (String.uncapitalize (text b))
let uppercase_ascii b = own (String.uppercase_ascii (text b))
let lowercase_ascii b = own (String.lowercase_ascii (text b))
let capitalize_ascii b = own (String.capitalize_ascii (text b))
let uncapitalize_ascii b = own (String.uncapitalize_ascii (text b))
let compare a b = compare (text a) (text b)
let equal a b = text a = text b
let starts_with ~prefix b = String.starts_with ~prefix:(text prefix) (text b)
let ends_with ~suffix b = String.ends_with ~suffix:(text suffix) (text b)
let split_on_char separator b = own_all (String.split_on_char separator (text b))
let to_seq b = String.to_seq (text b)
let to_seqi b = String.to_seqi (text b)
let of_seq seq = own (String.of_seq seq)

(* Binary integers *)

let get_uint8 b i = String.get_uint8 (text b) i
let get_int8 b i = String.get_int8 (text b) i
let get_uint16_be b i = String.get_uint16_be (text b) i
let get_uint16_le b i = String.get_uint16_le (text b) i
let get_int16_be b i = String.get_int16_be (text b) i
let get_int16_le b i = String.get_int16_le (text b) i
let get_int32_be b i = String.get_int32_be (text b) i
let get_int32_le b i = String.get_int32_le (text b) i
let get_int64_be b i = String.get_int64_be (text b) i
let get_int64_le b i = String.get_int64_le (text b) i
let get_uint16_ne = get_uint16_le
let get_int16_ne = get_int16_le
let get_int32_ne = get_int32_le
let get_int64_ne = get_int64_le

external set_int16_le : bytes -> int -> int -> unit = "%caml_bytes_set16"
external set_int32_le : bytes -> int -> int32 -> unit = "%caml_bytes_set32"
external set_int64_le : bytes -> int -> int64 -> unit = "%caml_bytes_set64"

let set_int8 b i n = set b i (Char.unsafe_chr (n land 255))
let set_int16_be b i n = set_int16_le b i (Omlvm_swap.swap16 n)
let set_int32_be b i n = set_int32_le b i (Omlvm_swap.swap32 n)
let set_int64_be b i n = set_int64_le b i (Omlvm_swap.swap64 n)
let set_uint8 = set_int8
let set_uint16_le = set_int16_le
let set_uint16_be = set_int16_be
let set_uint16_ne = set_int16_le
let set_int16_ne = set_int16_le
let set_int32_ne = set_int32_le
let set_int64_ne = set_int64_le

(*$ since 4.14 *)
(* Unicode *)

let get_utf_8_uchar b i = String.get_utf_8_uchar (text b) i
let set_utf_8_uchar b i u = Omlvm_utf.set_8 b i u
let is_valid_utf_8 b = String.is_valid_utf_8 (text b)
let get_utf_16be_uchar b i = String.get_utf_16be_uchar (text b) i
let set_utf_16be_uchar b i u = Omlvm_utf.set_16 Big_endian b i u
let is_valid_utf_16be b = String.is_valid_utf_16be (text b)
let get_utf_16le_uchar b i = String.get_utf_16le_uchar (text b) i
let set_utf_16le_uchar b i u = Omlvm_utf.set_16 Little_endian b i u
let is_valid_utf_16le b = String.is_valid_utf_16le (text b)

(*$ since 5.0 *)
let unsafe_escape b = own (String.escaped (text b))
(*$ end *)
