(* A bigarray is a view of a byte sequence: see internal/code/bigarray.go. The elements of a view
   have no gaps between them, since a sub-array or a slice restricts only the dimensions that vary
   slowest. Those are the first in C's layout, and the last in Fortran's. *)

(* The constructors are in the order of [Bigarray.kind]'s. *)
type kind =
  | Float32 | Float64 | Int8 | Uint8 | Int16 | Uint16 | Int32 | Int64 | Int | Nativeint
  | Complex32 | Complex64 | Char | Float16

(* The dimensions follow these fields, and only [view] makes such a block. *)
type t = { data : bytes; start : int; kind : kind; first_index : int }

let fields_before_dims = 4
let max_dims = 16

external view : bytes -> int -> kind -> int -> int array -> t = "bigarray_view"
external as_words : t -> int array = "%identity"

let has_c_layout a = a.first_index = 0
let rank a = Array.length (as_words a) - fields_before_dims
let dim a axis = Array.unsafe_get (as_words a) (fields_before_dims + axis)
let dims a = Array.init (rank a) (dim a)

let element_size = function
  | Int8 | Uint8 | Char -> 1
  | Int16 | Uint16 | Float16 -> 2
  | Float32 | Int32 -> 4
  | Float64 | Int64 | Int | Nativeint | Complex32 -> 8
  | Complex64 -> 16

(* The product of the dimensions, which must fit in an integer at each step. *)
let total dims =
  let times product n = if n > 0 && product > max_int / n then raise Out_of_memory else product * n in
  Array.fold_left times 1 dims

let size_in_bytes a =
  let size = ref (element_size a.kind) in
  for axis = 0 to rank a - 1 do size := !size * dim a axis done;
  !size

let check_dims caller dims =
  if Array.length dims > max_dims then invalid_arg (caller ^ ": bad number of dimensions");
  if Array.exists (fun n -> n < 0) dims then invalid_arg (caller ^ ": negative dimension")

let size_of kind dims =
  let count = total dims and size = element_size kind in
  if count > Sys.max_string_length / size then raise Out_of_memory else count * size

let caml_ba_create kind first_index dims =
  check_dims "Bigarray.create" dims;
  view (Bytes.create (size_of kind dims)) 0 kind first_index dims

let caml_ba_kind a = a.kind
let caml_ba_layout a = a.first_index
let caml_ba_num_dims = rank
let caml_ba_dim a axis = if axis < 0 || axis >= rank a then invalid_arg "Bigarray.dim" else dim a axis
let caml_ba_dim_1 a = caml_ba_dim a 0
let caml_ba_dim_2 a = caml_ba_dim a 1
let caml_ba_dim_3 a = caml_ba_dim a 2

(* Elements *)

external get_int8 : bytes -> int -> Obj.t = "%number_get_int8"
external get_uint8 : bytes -> int -> Obj.t = "%number_get_uint8"
external get_int16 : bytes -> int -> Obj.t = "%number_get_int16"
external get_uint16 : bytes -> int -> int = "%number_get_uint16"
external get_int : bytes -> int -> Obj.t = "%number_get_int"
external get_int32 : bytes -> int -> Obj.t = "%number_get_int32"
external get_int64 : bytes -> int -> Obj.t = "%number_get_int64"
external get_nativeint : bytes -> int -> Obj.t = "%number_get_nativeint"
external get_float32 : bytes -> int -> float = "%number_get_float32"
external get_float64 : bytes -> int -> float = "%number_get_float64"
external set_8_bits : bytes -> int -> Obj.t -> unit = "%number_set_uint8"
external set_16_bits : bytes -> int -> int -> unit = "%number_set_uint16"
external set_int : bytes -> int -> Obj.t -> unit = "%number_set_int"
external set_int32 : bytes -> int -> Obj.t -> unit = "%number_set_int32"
external set_int64 : bytes -> int -> Obj.t -> unit = "%number_set_int64"
external set_float32 : bytes -> int -> float -> unit = "%number_set_float32"
external set_float64 : bytes -> int -> float -> unit = "%number_set_float64"

(* Each case multiplies by its own size, so that there is only one switch. *)
let load { data; start; kind; _ } ordinal =
  match kind with
  | Int8 -> get_int8 data (start + ordinal)
  | Uint8 | Char -> get_uint8 data (start + ordinal)
  | Int16 -> get_int16 data (start + 2 * ordinal)
  | Uint16 -> Obj.repr (get_uint16 data (start + 2 * ordinal))
  | Int32 -> get_int32 data (start + 4 * ordinal)
  | Int64 -> get_int64 data (start + 8 * ordinal)
  | Int -> get_int data (start + 8 * ordinal)
  | Nativeint -> get_nativeint data (start + 8 * ordinal)
  | Float16 -> Obj.repr (Omlvm_float16.of_bits (get_uint16 data (start + 2 * ordinal)))
  | Float32 -> Obj.repr (get_float32 data (start + 4 * ordinal))
  | Float64 -> Obj.repr (get_float64 data (start + 8 * ordinal))
  | Complex32 ->
    let at = start + 8 * ordinal in
    Obj.repr { Complex.re = get_float32 data at; im = get_float32 data (at + 4) }
  | Complex64 ->
    let at = start + 16 * ordinal in
    Obj.repr { Complex.re = get_float64 data at; im = get_float64 data (at + 8) }

let store { data; start; kind; _ } ordinal v =
  match kind with
  | Int8 | Uint8 | Char -> set_8_bits data (start + ordinal) v
  | Int16 | Uint16 -> set_16_bits data (start + 2 * ordinal) (Obj.obj v)
  | Int32 -> set_int32 data (start + 4 * ordinal) v
  | Int64 | Nativeint -> set_int64 data (start + 8 * ordinal) v
  | Int -> set_int data (start + 8 * ordinal) v
  | Float16 -> set_16_bits data (start + 2 * ordinal) (Omlvm_float16.to_bits (Obj.obj v))
  | Float32 -> set_float32 data (start + 4 * ordinal) (Obj.obj v)
  | Float64 -> set_float64 data (start + 8 * ordinal) (Obj.obj v)
  | Complex32 ->
    let at = start + 8 * ordinal and z : Complex.t = Obj.obj v in
    set_float32 data at z.re;
    set_float32 data (at + 4) z.im
  | Complex64 ->
    let at = start + 16 * ordinal and z : Complex.t = Obj.obj v in
    set_float64 data at z.re;
    set_float64 data (at + 8) z.im

(* Horner's rule, from the index that varies slowest. There is an index for each dimension. *)
let ordinal_of a indices =
  let last = rank a - 1 and ordinal = ref 0 in
  for step = 0 to last do
    let axis = if has_c_layout a then step else last - step in
    let i = indices.(axis) - a.first_index and n = dim a axis in
    if i < 0 || i >= n then invalid_arg "index out of bounds";
    ordinal := !ordinal * n + i
  done;
  !ordinal

let caml_ba_get_generic a indices =
  if Array.length indices <> rank a then invalid_arg "Bigarray.get: wrong number of indices";
  load a (ordinal_of a indices)

let caml_ba_set_generic a indices v =
  if Array.length indices <> rank a then invalid_arg "Bigarray.set: wrong number of indices";
  store a (ordinal_of a indices) v

let caml_ba_get_1 a i = caml_ba_get_generic a [| i |]
let caml_ba_get_2 a i j = caml_ba_get_generic a [| i; j |]
let caml_ba_get_3 a i j k = caml_ba_get_generic a [| i; j; k |]
let caml_ba_set_1 a i v = caml_ba_set_generic a [| i |] v
let caml_ba_set_2 a i j v = caml_ba_set_generic a [| i; j |] v
let caml_ba_set_3 a i j k v = caml_ba_set_generic a [| i; j; k |] v

external caml_ba_uint8_get16 : t -> int -> int = "%caml_bigstring_get16"
external caml_ba_uint8_get32 : t -> int -> int32 = "%caml_bigstring_get32"
external caml_ba_uint8_get64 : t -> int -> int64 = "%caml_bigstring_get64"
external caml_ba_uint8_set16 : t -> int -> int -> unit = "%caml_bigstring_set16"
external caml_ba_uint8_set32 : t -> int -> int32 -> unit = "%caml_bigstring_set32"
external caml_ba_uint8_set64 : t -> int -> int64 -> unit = "%caml_bigstring_set64"

let caml_ba_blit source target =
  let rec same_dims_from axis =
    axis = rank source || (dim source axis = dim target axis && same_dims_from (axis + 1))
  in
  if not (rank source = rank target && same_dims_from 0) then invalid_arg "Bigarray.blit: dimension mismatch";
  Bytes.unsafe_blit source.data source.start target.data target.start (size_in_bytes source)

(* Stores the first element, and then doubles the part that is filled by copying it. *)
let caml_ba_fill a v =
  let size = size_in_bytes a in
  let rec double filled =
    if filled < size then begin
      Bytes.unsafe_blit a.data a.start a.data (a.start + filled) (Int.min filled (size - filled));
      double (2 * filled)
    end
  in
  if size > 0 then begin
    store a 0 v;
    double (element_size a.kind)
  end

(* Views *)

(* A view in the layout of [a], which starts at one of its elements. *)
let view_from a ordinal dims = view a.data (a.start + ordinal * element_size a.kind) a.kind a.first_index dims

let caml_ba_sub a first length =
  let dims = dims a and skipped = first - a.first_index in
  let axis = if has_c_layout a then 0 else rank a - 1 in
  if rank a = 0 || skipped < 0 || length < 0 || skipped > dims.(axis) - length then
    invalid_arg "Bigarray.sub: bad sub-array";
  dims.(axis) <- skipped;
  let elements_skipped = Array.fold_left ( * ) 1 dims in
  dims.(axis) <- length;
  view_from a elements_skipped dims

(* As in OCaml, the slice's first element must exist, so an empty bigarray has no slices. *)
let caml_ba_slice a fixed =
  let kept = rank a - Array.length fixed in
  if kept < 0 then invalid_arg "Bigarray.slice: too many indices";
  let corner = Array.make kept a.first_index in
  if has_c_layout a then
    view_from a (ordinal_of a (Array.append fixed corner)) (Array.sub (dims a) (Array.length fixed) kept)
  else view_from a (ordinal_of a (Array.append corner fixed)) (Array.sub (dims a) 0 kept)

let caml_ba_change_layout a first_index =
  if first_index = a.first_index then a
  else view a.data a.start a.kind first_index (Array.init (rank a) (fun axis -> dim a (rank a - 1 - axis)))

let caml_ba_reshape a new_dims =
  check_dims "Bigarray.reshape" new_dims;
  if total new_dims <> size_in_bytes a / element_size a.kind then invalid_arg "Bigarray.reshape: size mismatch";
  view_from a 0 new_dims
