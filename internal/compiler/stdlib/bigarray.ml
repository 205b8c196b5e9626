(* The externals are carried out by Omlvm_bigarray, or else by code that the compiler puts in line.
   Both rely on the order of the constructors of [kind] and [layout]. *)

(*$ since 5.2 *)
type float16_elt = Float16_elt
(*$ end *)
type float32_elt = Float32_elt
type float64_elt = Float64_elt
type int8_signed_elt = Int8_signed_elt
type int8_unsigned_elt = Int8_unsigned_elt
type int16_signed_elt = Int16_signed_elt
type int16_unsigned_elt = Int16_unsigned_elt
type int32_elt = Int32_elt
type int64_elt = Int64_elt
type int_elt = Int_elt
type nativeint_elt = Nativeint_elt
type complex32_elt = Complex32_elt
type complex64_elt = Complex64_elt

type ('a, 'b) kind =
  | Float32 : (float, float32_elt) kind
  | Float64 : (float, float64_elt) kind
  | Int8_signed : (int, int8_signed_elt) kind
  | Int8_unsigned : (int, int8_unsigned_elt) kind
  | Int16_signed : (int, int16_signed_elt) kind
  | Int16_unsigned : (int, int16_unsigned_elt) kind
  | Int32 : (int32, int32_elt) kind
  | Int64 : (int64, int64_elt) kind
  | Int : (int, int_elt) kind
  | Nativeint : (nativeint, nativeint_elt) kind
  | Complex32 : (Complex.t, complex32_elt) kind
  | Complex64 : (Complex.t, complex64_elt) kind
  | Char : (char, int8_unsigned_elt) kind
(*$ since 5.2 *)
  | Float16 : (float, float16_elt) kind
(*$ end *)

(*$ since 5.2 *)
let float16 = Float16
(*$ end *)
let float32 = Float32
let float64 = Float64
let complex32 = Complex32
let complex64 = Complex64
let int8_signed = Int8_signed
let int8_unsigned = Int8_unsigned
let int16_signed = Int16_signed
let int16_unsigned = Int16_unsigned
let int = Int
let int32 = Int32
let int64 = Int64
let nativeint = Nativeint
let char = Char
let kind_size_in_bytes kind = Omlvm_bigarray.element_size (Obj.magic (kind : _ kind))

type c_layout = C_layout_typ
type fortran_layout = Fortran_layout_typ
type 'a layout = C_layout : c_layout layout | Fortran_layout : fortran_layout layout

let c_layout = C_layout
let fortran_layout = Fortran_layout

let first_index (type c) (layout : c layout) = match layout with C_layout -> 0 | Fortran_layout -> 1

module Genarray = struct
  type (!'a, !'b, !'c) t

  external create : ('a, 'b) kind -> 'c layout -> int array -> ('a, 'b, 'c) t = "caml_ba_create"
  external num_dims : ('a, 'b, 'c) t -> int = "caml_ba_num_dims"
  external nth_dim : ('a, 'b, 'c) t -> int -> int = "caml_ba_dim"
  external kind : ('a, 'b, 'c) t -> ('a, 'b) kind = "caml_ba_kind"
  external layout : ('a, 'b, 'c) t -> 'c layout = "caml_ba_layout"
  external change_layout : ('a, 'b, 'c) t -> 'd layout -> ('a, 'b, 'd) t = "caml_ba_change_layout"
  external get : ('a, 'b, 'c) t -> int array -> 'a = "caml_ba_get_generic"
  external set : ('a, 'b, 'c) t -> int array -> 'a -> unit = "caml_ba_set_generic"
  external sub_left : ('a, 'b, c_layout) t -> int -> int -> ('a, 'b, c_layout) t = "caml_ba_sub"
  external sub_right :
    ('a, 'b, fortran_layout) t -> int -> int -> ('a, 'b, fortran_layout) t = "caml_ba_sub"
  external slice_left : ('a, 'b, c_layout) t -> int array -> ('a, 'b, c_layout) t = "caml_ba_slice"
  external slice_right :
    ('a, 'b, fortran_layout) t -> int array -> ('a, 'b, fortran_layout) t = "caml_ba_slice"
  external blit : ('a, 'b, 'c) t -> ('a, 'b, 'c) t -> unit = "caml_ba_blit"
  external fill : ('a, 'b, 'c) t -> 'a -> unit = "caml_ba_fill"

  let dims a = Array.init (num_dims a) (nth_dim a)
  let size_in_bytes a = Array.fold_left ( * ) (kind_size_in_bytes (kind a)) (dims a)

  (* Visits the elements in the order of memory, and gives [f] the same array each time. *)
  let init kind layout dims f =
    let a = create kind layout dims and rank = Array.length dims and first = first_index layout in
    let indices = Array.make rank first in
    let rec visit depth =
      if depth = rank then set a indices (f indices)
      else
        let axis = if first = 0 then depth else rank - 1 - depth in
        for i = first to first + dims.(axis) - 1 do
          indices.(axis) <- i;
          visit (depth + 1)
        done
    in
(*$ until 4.14 *)
    if rank > 0 then
(*$ end *)
    visit 0;
    a
end

(* Each module below takes from Genarray what does not depend on the number of dimensions. *)

(* Fixes the indices that vary slowest, in either layout. *)
external slice : ('a, 'b, 'c) Genarray.t -> int array -> ('a, 'b, 'c) Genarray.t = "caml_ba_slice"

module Array0 = struct
  include Genarray

  let create kind layout = create kind layout [||]
  let get a = get a [||]
  let set a v = set a [||] v

  let init kind layout v =
    let a = create kind layout in
    set a v;
    a

  let of_value = init
end

module Array1 = struct
  include Genarray

  external dim : ('a, 'b, 'c) t -> int = "%caml_ba_dim_1"
  external get : ('a, 'b, 'c) t -> int -> 'a = "%caml_ba_ref_1"
  external set : ('a, 'b, 'c) t -> int -> 'a -> unit = "%caml_ba_set_1"
  external unsafe_get : ('a, 'b, 'c) t -> int -> 'a = "%caml_ba_unsafe_ref_1"
  external unsafe_set : ('a, 'b, 'c) t -> int -> 'a -> unit = "%caml_ba_unsafe_set_1"
  external sub : ('a, 'b, 'c) t -> int -> int -> ('a, 'b, 'c) t = "caml_ba_sub"

  let create kind layout n = create kind layout [| n |]
  let slice a i = slice a [| i |]

  let init kind layout n f =
    let a = create kind layout n and first = first_index layout in
    for i = first to first + n - 1 do unsafe_set a i (f i) done;
    a

  let of_array kind layout elements =
    let first = first_index layout in
    init kind layout (Array.length elements) (fun i -> elements.(i - first))
end

(* The length of the first of some arrays, or 0 if there is none. *)
let inner_length arrays = if Array.length arrays = 0 then 0 else Array.length arrays.(0)

let all_have_length n arrays = Array.for_all (fun inner -> Array.length inner = n) arrays

module Array2 = struct
  include Genarray

  external dim1 : ('a, 'b, 'c) t -> int = "%caml_ba_dim_1"
  external dim2 : ('a, 'b, 'c) t -> int = "%caml_ba_dim_2"
  external get : ('a, 'b, 'c) t -> int -> int -> 'a = "%caml_ba_ref_2"
  external set : ('a, 'b, 'c) t -> int -> int -> 'a -> unit = "%caml_ba_set_2"
  external unsafe_get : ('a, 'b, 'c) t -> int -> int -> 'a = "%caml_ba_unsafe_ref_2"
  external unsafe_set : ('a, 'b, 'c) t -> int -> int -> 'a -> unit = "%caml_ba_unsafe_set_2"

  let create kind layout n1 n2 = create kind layout [| n1; n2 |]
  let slice_left a i = slice a [| i |]
  let slice_right = slice_left

  let init (type c) kind (layout : c layout) n1 n2 f =
    let a = create kind layout n1 n2 in
    (match layout with
     | C_layout -> for i = 0 to n1 - 1 do for j = 0 to n2 - 1 do unsafe_set a i j (f i j) done done
     | Fortran_layout -> for j = 1 to n2 do for i = 1 to n1 do unsafe_set a i j (f i j) done done);
    a

  let of_array kind layout rows =
    let n2 = inner_length rows and first = first_index layout in
    if not (all_have_length n2 rows) then invalid_arg "Bigarray.Array2.of_array: non-rectangular data";
    init kind layout (Array.length rows) n2 (fun i j -> rows.(i - first).(j - first))
end

module Array3 = struct
  include Genarray

  external dim1 : ('a, 'b, 'c) t -> int = "%caml_ba_dim_1"
  external dim2 : ('a, 'b, 'c) t -> int = "%caml_ba_dim_2"
  external dim3 : ('a, 'b, 'c) t -> int = "%caml_ba_dim_3"
  external get : ('a, 'b, 'c) t -> int -> int -> int -> 'a = "%caml_ba_ref_3"
  external set : ('a, 'b, 'c) t -> int -> int -> int -> 'a -> unit = "%caml_ba_set_3"
  external unsafe_get : ('a, 'b, 'c) t -> int -> int -> int -> 'a = "%caml_ba_unsafe_ref_3"
  external unsafe_set : ('a, 'b, 'c) t -> int -> int -> int -> 'a -> unit = "%caml_ba_unsafe_set_3"

  let create kind layout n1 n2 n3 = create kind layout [| n1; n2; n3 |]
  let slice_left_1 a i j = slice a [| i; j |]
  let slice_right_1 = slice_left_1
  let slice_left_2 a i = slice a [| i |]
  let slice_right_2 = slice_left_2

  let init (type c) kind (layout : c layout) n1 n2 n3 f =
    let a = create kind layout n1 n2 n3 in
    (match layout with
     | C_layout ->
       for i = 0 to n1 - 1 do
         for j = 0 to n2 - 1 do for k = 0 to n3 - 1 do unsafe_set a i j k (f i j k) done done
       done
     | Fortran_layout ->
       for k = 1 to n3 do
         for j = 1 to n2 do for i = 1 to n1 do unsafe_set a i j k (f i j k) done done
       done);
    a

  let of_array kind layout planes =
    let n2 = inner_length planes and first = first_index layout in
    let n3 = if n2 = 0 then 0 else inner_length planes.(0) in
    if not (all_have_length n2 planes && Array.for_all (all_have_length n3) planes) then
      invalid_arg "Bigarray.Array3.of_array: non-cubic data";
    init kind layout (Array.length planes) n2 n3 (fun i j k -> planes.(i - first).(j - first).(k - first))
end

external genarray_of_array0 : ('a, 'b, 'c) Array0.t -> ('a, 'b, 'c) Genarray.t = "%identity"
external genarray_of_array1 : ('a, 'b, 'c) Array1.t -> ('a, 'b, 'c) Genarray.t = "%identity"
external genarray_of_array2 : ('a, 'b, 'c) Array2.t -> ('a, 'b, 'c) Genarray.t = "%identity"
external genarray_of_array3 : ('a, 'b, 'c) Array3.t -> ('a, 'b, 'c) Genarray.t = "%identity"

let with_rank rank caller a = if Genarray.num_dims a = rank then a else invalid_arg caller
let array0_of_genarray a = with_rank 0 "Bigarray.array0_of_genarray" a
let array1_of_genarray a = with_rank 1 "Bigarray.array1_of_genarray" a
let array2_of_genarray a = with_rank 2 "Bigarray.array2_of_genarray" a
let array3_of_genarray a = with_rank 3 "Bigarray.array3_of_genarray" a

external reshape : ('a, 'b, 'c) Genarray.t -> int array -> ('a, 'b, 'c) Genarray.t = "caml_ba_reshape"

let reshape_0 a = reshape a [||]
let reshape_1 a n = reshape a [| n |]
let reshape_2 a n1 n2 = reshape a [| n1; n2 |]
let reshape_3 a n1 n2 n3 = reshape a [| n1; n2; n3 |]
