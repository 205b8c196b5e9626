type t = float
type fpclass = Stdlib.fpclass = FP_normal | FP_subnormal | FP_zero | FP_infinite | FP_nan

external neg : float -> float = "%negfloat"
external add : float -> float -> float = "%addfloat"
external sub : float -> float -> float = "%subfloat"
external mul : float -> float -> float = "%mulfloat"
external div : float -> float -> float = "%divfloat"
external fma : float -> float -> float -> float = "float_fma"
external rem : float -> float -> float = "float_fmod"
external abs : float -> float = "%absfloat"
external of_int : int -> float = "%floatofint"
external to_int : float -> int = "%intoffloat"
external of_string : string -> float = "float_of_string"
external classify_float : float -> fpclass = "float_classify"
external pow : float -> float -> float = "float_pow"
external sqrt : float -> float = "%sqrtfloat"
external cbrt : float -> float = "float_cbrt"
external exp : float -> float = "float_exp"
external exp2 : float -> float = "float_exp2"
external log : float -> float = "float_log"
external log10 : float -> float = "float_log10"
external log2 : float -> float = "float_log2"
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
external erf : float -> float = "float_erf"
external erfc : float -> float = "float_erfc"
external trunc : float -> float = "float_trunc"
external round : float -> float = "float_round"
external ceil : float -> float = "float_ceil"
external floor : float -> float = "float_floor"
external next_after : float -> float -> float = "float_nextafter"
external copy_sign : float -> float -> float = "float_copysign"
external sign_bit : float -> bool = "float_signbit"
external frexp : float -> float * int = "float_frexp"
external ldexp : float -> int -> float = "float_ldexp"
external modf : float -> float * float = "float_modf"
external mix : int -> int -> int -> float -> int = "value_hash"

let zero = 0.
let one = 1.
let minus_one = -1.
let infinity = infinity
let neg_infinity = neg_infinity
let nan = nan
(*$ since 5.1 *)
let quiet_nan = nan
let signaling_nan = Int64.float_of_bits 0x7ff0_0000_0000_0001L
(*$ end *)
let pi = 0x1.921fb54442d18p+1
let max_float = max_float
let min_float = min_float
let epsilon = epsilon_float
let succ x = next_after x infinity
let pred x = next_after x neg_infinity
let is_nan (x : float) = x <> x
let is_finite x = abs x <= max_float
let is_infinite x = abs x > max_float
let is_integer x = is_finite x && trunc x = x
let of_string_opt = float_of_string_opt
let to_string = string_of_float
let compare (a : float) b = compare a b
let equal a b = compare a b = 0
let hash x = mix 10 100 0 x
(*$ since 5.1 *)
let seeded_hash seed x = mix 10 100 seed x
(*$ end *)

(* The usual order, with -0 before +0. *)
let precedes (a : float) b = a < b || (a = 0. && b = 0. && 1. /. a < 1. /. b)

let min a b = if is_nan a || precedes a b then a else b
let max a b = if is_nan a || precedes b a then a else b
let min_max a b = (min a b, max a b)
let min_num a b = if is_nan b || precedes a b then a else b
let max_num a b = if is_nan b || precedes b a then a else b
let min_max_num a b = (min_num a b, max_num a b)

(* A [floatarray] has the layout of a [float array], so [Array] does the work. *)
module Array = struct
  type t = floatarray

  external unsafe_get : t -> int -> float = "%floatarray_unsafe_get"
  external unsafe_set : t -> int -> float -> unit = "%floatarray_unsafe_set"
  external plain : t -> float array = "%identity"
  external plain_all : t list -> float array list = "%identity"
  external packed : float array -> t = "%identity"

  let length a = Array.Floatarray.length a
  let get a i = Array.Floatarray.get a i
  let set a i x = Array.Floatarray.set a i x
  let create n = Array.Floatarray.create n
  let check name a pos len = if pos < 0 || len < 0 || pos > length a - len then invalid_arg name
  let fill a pos len x = check "Float.Array.fill" a pos len; Array.fill (plain a) pos len x
  (*$ until 4.13 *)
  let make n x = let a = create n in fill a 0 n x; a
  (*$ since 5.3 *)
  let make n x = packed (Array.make n x)
  (*$ end *)
  let init n f = if n < 0 then invalid_arg "Float.Array.init" else packed (Array.init n f)
  let append a b = packed (Array.append (plain a) (plain b))
  let concat arrays = packed (Array.concat (plain_all arrays))
  let sub a pos len = check "Float.Array.sub" a pos len; packed (Array.sub (plain a) pos len)
  let copy a = packed (Array.copy (plain a))

  let blit src src_pos dst dst_pos len =
    check "Float.array.blit" src src_pos len;
    check "Float.array.blit" dst dst_pos len;
    Array.blit (plain src) src_pos (plain dst) dst_pos len

  let to_list a = Array.to_list (plain a)
  let of_list l = packed (Array.of_list l)
  let iter f a = Array.iter f (plain a)
  let iteri f a = Array.iteri f (plain a)
  let map_to_array f a = Array.map f (plain a)
  let map_from_array f a = packed (Array.map f a)
  let map f a = map_from_array f (plain a)
  let mapi f a = packed (Array.mapi f (plain a))
  let fold_left f start a = Array.fold_left f start (plain a)
  let fold_right f a start = Array.fold_right f (plain a) start

  let check_lengths name a b =
    if length a <> length b then invalid_arg (name ^ ": arrays must have the same length")

  let iter2 f a b = check_lengths "Float.Array.iter2" a b; Array.iter2 f (plain a) (plain b)
  let map2 f a b = check_lengths "Float.Array.map2" a b; packed (Array.map2 f (plain a) (plain b))
  let for_all p a = Array.for_all p (plain a)
  let exists p a = Array.exists p (plain a)
  let mem x a = exists (fun y -> equal x y) a
  let mem_ieee x a = exists (fun y -> x = y) a
  let sort cmp a = Array.sort cmp (plain a)
  let stable_sort cmp a = Array.stable_sort cmp (plain a)
  let fast_sort = stable_sort
  let to_seq a = Array.to_seq (plain a)
  let to_seqi a = Array.to_seqi (plain a)
  let of_seq seq = packed (Array.of_seq seq)
  (*$ since 5.1 *)
  let map_inplace f a = Array.map_inplace f (plain a)
  let mapi_inplace f a = Array.mapi_inplace f (plain a)
  let find_opt p a = Array.find_opt p (plain a)
  let find_index p a = Array.find_index p (plain a)
  let find_map f a = Array.find_map f (plain a)
  let find_mapi f a = Array.find_mapi f (plain a)

  (*$ since 5.2 *)
  let shuffle ~rand a = Array.shuffle ~rand (plain a)

  let matrix name rows columns make_row =
    if columns < 0 then invalid_arg name
    else if rows < 0 then invalid_arg "Array.make"
    else Array.init rows make_row

  let make_matrix rows columns x =
    matrix "Float.Array.make_matrix" rows columns (fun _ -> make columns x)

  let init_matrix rows columns f =
    matrix "Float.Array.init_matrix" rows columns (fun i -> init columns (fun j -> f i j))
  (*$ end *)
end

module ArrayLabels = struct
  include Array

  let init a ~f = init a f
  let sub a ~pos ~len = sub a pos len
  let fill a ~pos ~len b = fill a pos len b
  let blit ~src ~src_pos ~dst ~dst_pos ~len = blit src src_pos dst dst_pos len
  let iter ~f a = iter f a
  let iteri ~f a = iteri f a
  let map ~f a = map f a
  let mapi ~f a = mapi f a
  let fold_left ~f ~init a = fold_left f init a
  let fold_right ~f a ~init = fold_right f a init
  let iter2 ~f a b = iter2 f a b
  let map2 ~f a b = map2 f a b
  let for_all ~f a = for_all f a
  let exists ~f a = exists f a
  let mem a ~set = mem a set
  let mem_ieee a ~set = mem_ieee a set
  let sort ~cmp a = sort cmp a
  let stable_sort ~cmp a = stable_sort cmp a
  let fast_sort ~cmp a = fast_sort cmp a
  let map_to_array ~f a = map_to_array f a
  let map_from_array ~f a = map_from_array f a
  (*$ since 5.1 *)
  let map_inplace ~f a = map_inplace f a
  let mapi_inplace ~f a = mapi_inplace f a
  let find_opt ~f a = find_opt f a
  let find_index ~f a = find_index f a
  let find_map ~f a = find_map f a
  let find_mapi ~f a = find_mapi f a
  (*$ since 5.2 *)
  let make_matrix ~dimx ~dimy x = make_matrix dimx dimy x
  let init_matrix ~dimx ~dimy ~f = init_matrix dimx dimy f
  (*$ end *)
end
