type t = string

external length : string -> int = "%string_length"
external get : string -> int -> char = "%string_safe_get"
external create : int -> bytes = "bytes_create"
external set : bytes -> int -> char -> unit = "%string_safe_set"
external unsafe_get : string -> int -> char = "%string_unsafe_get"
external unsafe_set : bytes -> int -> char -> unit = "%string_unsafe_set"
external unsafe_blit : string -> int -> bytes -> int -> int -> unit = "bytes_blit"
external unsafe_fill : bytes -> int -> int -> char -> unit = "bytes_fill"
external freeze : bytes -> string = "%identity"
external thaw : string -> bytes = "%identity"
external bytes_length : bytes -> int = "%bytes_length"
external unsafe_sub : string -> int -> int -> string = "bytes_sub"
external escape : string -> char -> string = "bytes_escape"

(* The first index of the character between two positions, or -1. *)
external find_between : string -> int -> int -> char -> int = "bytes_index"

let empty = ""
let outside size pos len = pos < 0 || len < 0 || pos > size - len

let make n c =
  let b = create n in
  unsafe_fill b 0 n c;
  freeze b

let init n f =
  let b = create n in
  for i = 0 to n - 1 do unsafe_set b i (f i) done;
  freeze b

let copy s = unsafe_sub s 0 (length s)
let of_bytes b = copy (freeze b)
let to_bytes s = thaw (copy s)

let sub s pos len =
  if outside (length s) pos len then invalid_arg "String.sub / Bytes.sub" else unsafe_sub s pos len

let blit src src_pos dst dst_pos len =
  if outside (length src) src_pos len || outside (bytes_length dst) dst_pos len then
    invalid_arg "String.blit / Bytes.blit_string"
  else unsafe_blit src src_pos dst dst_pos len

let fill b pos len c =
  if outside (bytes_length b) pos len then invalid_arg "String.fill / Bytes.fill"
  else unsafe_fill b pos len c

external join : string -> string list -> string = "bytes_join"

let concat separator parts = join separator parts
let cat = ( ^ )

(* Traversals *)

let iter f s = for i = 0 to length s - 1 do f (unsafe_get s i) done
let iteri f s = for i = 0 to length s - 1 do f i (unsafe_get s i) done

let map f s =
  let b = create (length s) in
  for i = 0 to length s - 1 do unsafe_set b i (f (unsafe_get s i)) done;
  freeze b

let mapi f s = init (length s) (fun i -> f i (unsafe_get s i))

let fold_left f start s =
  let acc = ref start in
  for i = 0 to length s - 1 do acc := f !acc (unsafe_get s i) done;
  !acc

let fold_right f s start =
  let acc = ref start in
  for i = length s - 1 downto 0 do acc := f (unsafe_get s i) !acc done;
  !acc

let rec all_from p s i = i = length s || (p (unsafe_get s i) && all_from p s (i + 1))
let rec any_from p s i = i < length s && (p (unsafe_get s i) || any_from p s (i + 1))
let for_all p s = all_from p s 0
let exists p s = any_from p s 0

(* Transformations *)

let is_blank = function ' ' | '\t' | '\n' | '\r' | '\012' -> true | _ -> false

let trim s =
  let start = ref 0 and stop = ref (length s) in
  while !start < !stop && is_blank (unsafe_get s !start) do incr start done;
  while !start < !stop && is_blank (unsafe_get s (!stop - 1)) do decr stop done;
  if !stop - !start = length s then s else unsafe_sub s !start (!stop - !start)

let escaped s = escape s '"'

(* A copy of [s] whose first [n] characters change case when they lie in [low .. high]. *)
let flip_case (low : char) high n s =
  let b = to_bytes s in
  for i = 0 to n - 1 do
    let c = unsafe_get s i in
    if c >= low && c <= high then unsafe_set b i (Char.unsafe_chr (Char.code c lxor 32))
  done;
  freeze b

let initial_length s = if length s = 0 then 0 else 1
let uppercase_ascii s = flip_case 'a' 'z' (length s) s
let lowercase_ascii s = flip_case 'A' 'Z' (length s) s
let capitalize_ascii s = flip_case 'a' 'z' (initial_length s) s
let uncapitalize_ascii s = flip_case 'A' 'Z' (initial_length s) s
let map_initial f s = mapi (fun i c -> if i = 0 then f c else c) s
let uppercase s = map Char.uppercase s
let lowercase s = map Char.lowercase s
let capitalize s = map_initial Char.uppercase s
let uncapitalize s = map_initial Char.lowercase s

(* Searching *)

let find_char s i c = find_between s i (length s) c
let rec find_char_back s i c = if i < 0 || unsafe_get s i = c then i else find_char_back s (i - 1) c

let forward complaint s i c =
  if i < 0 || i > length s then invalid_arg complaint else find_char s i c

let backward complaint s i c =
  if i < -1 || i >= length s then invalid_arg complaint else find_char_back s i c

let found i = if i < 0 then raise Not_found else i
let found_opt i = if i < 0 then None else Some i
let index s c = found (find_char s 0 c)
let index_opt s c = found_opt (find_char s 0 c)
let rindex s c = found (find_char_back s (length s - 1) c)
let rindex_opt s c = found_opt (find_char_back s (length s - 1) c)
let index_from s i c = found (forward "String.index_from / Bytes.index_from" s i c)
let index_from_opt s i c = found_opt (forward "String.index_from_opt / Bytes.index_from_opt" s i c)
let rindex_from s i c = found (backward "String.rindex_from / Bytes.rindex_from" s i c)

let rindex_from_opt s i c =
  found_opt (backward "String.rindex_from_opt / Bytes.rindex_from_opt" s i c)

let contains s c = find_char s 0 c >= 0
let contains_from s i c = forward "String.contains_from / Bytes.contains_from" s i c >= 0

let rcontains_from s i c =
  if i < 0 || i >= length s then invalid_arg "String.rcontains_from / Bytes.rcontains_from"
  else find_char_back s i c >= 0

let rec occurs_at s pos part i =
  i = length part || (unsafe_get s (pos + i) = unsafe_get part i && occurs_at s pos part (i + 1))

let starts_with ~prefix s = length prefix <= length s && occurs_at s 0 prefix 0

let ends_with ~suffix s =
  length suffix <= length s && occurs_at s (length s - length suffix) suffix 0

let rec fields_before stop separator s later =
  let start = find_char_back s (stop - 1) separator + 1 in
  let fields = unsafe_sub s start (stop - start) :: later in
  if start = 0 then fields else fields_before (start - 1) separator s fields

let split_on_char separator s = fields_before (length s) separator s []
let equal (a : string) b = a = b
let compare (a : string) b = compare a b

(* Sequences *)

let rec seq_from item s i () =
  if i < length s then Seq.Cons (item i (unsafe_get s i), seq_from item s (i + 1)) else Seq.Nil

let to_seq s = seq_from (fun _ c -> c) s 0
let to_seqi s = seq_from (fun i c -> (i, c)) s 0

let rec drain b used seq =
  match seq () with
  | Seq.Nil -> unsafe_sub (freeze b) 0 used
  | Seq.Cons (c, rest) ->
    let b = if used < bytes_length b then b else thaw (freeze b ^ freeze b) in
    unsafe_set b used c;
    drain b (used + 1) rest

let of_seq seq = drain (create 32) 0 seq

(* Binary integers. Every supported platform is little-endian. *)

let signed bits n = (n lsl (63 - bits)) asr (63 - bits)
let get_uint8 s i = Char.code (get s i)
let get_int8 s i = signed 8 (get_uint8 s i)

external get_uint16_le : string -> int -> int = "%caml_string_get16"
external get_int32_le : string -> int -> int32 = "%caml_string_get32"
external get_int64_le : string -> int -> int64 = "%caml_string_get64"

let get_uint16_be s i = Omlvm_swap.swap16 (get_uint16_le s i)
let get_int16_le s i = signed 16 (get_uint16_le s i)
let get_int16_be s i = signed 16 (get_uint16_be s i)
let get_int32_be s i = Omlvm_swap.swap32 (get_int32_le s i)
let get_int64_be s i = Omlvm_swap.swap64 (get_int64_le s i)
let get_uint16_ne = get_uint16_le
let get_int16_ne = get_int16_le
let get_int32_ne = get_int32_le
let get_int64_ne = get_int64_le

(*$ since 5.0 *)
external mix : int -> int -> int -> t -> int = "value_hash"

let seeded_hash seed s = mix 10 100 seed s
let hash s = seeded_hash 0 s
(*$ end *)

(*$ since 4.14 *)
(* Unicode *)

let get_utf_8_uchar s i = Omlvm_utf.get_8 s i
let is_valid_utf_8 s = Omlvm_utf.is_valid get_utf_8_uchar s
let get_utf_16be_uchar s i = Omlvm_utf.get_16 Big_endian s i
let is_valid_utf_16be s = Omlvm_utf.is_valid get_utf_16be_uchar s
let get_utf_16le_uchar s i = Omlvm_utf.get_16 Little_endian s i
let is_valid_utf_16le s = Omlvm_utf.is_valid get_utf_16le_uchar s
(*$ end *)
