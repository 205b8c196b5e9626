(* What a program gets when it declares one of OCaml's own primitives as an external. Each has
   the primitive's name, with op_ in place of a leading %. *)

(* Comparison and hashing. *)
val caml_compare : 'a -> 'a -> int
val caml_int_compare : int -> int -> int
val caml_float_compare : float -> float -> int
val caml_string_compare : string -> string -> int
val caml_bytes_compare : bytes -> bytes -> int
val caml_int32_compare : int32 -> int32 -> int
val caml_int64_compare : int64 -> int64 -> int
val caml_nativeint_compare : nativeint -> nativeint -> int
val caml_equal : 'a -> 'a -> bool
val caml_notequal : 'a -> 'a -> bool
val caml_lessthan : 'a -> 'a -> bool
val caml_lessequal : 'a -> 'a -> bool
val caml_greaterthan : 'a -> 'a -> bool
val caml_greaterequal : 'a -> 'a -> bool
val caml_string_equal : string -> string -> bool
val caml_bytes_equal : bytes -> bytes -> bool
val caml_hash : int -> int -> int -> 'a -> int

(* Floats. *)
val caml_sqrt_float : float -> float
val caml_cbrt_float : float -> float
val caml_exp_float : float -> float
val caml_exp2_float : float -> float
val caml_expm1_float : float -> float
val caml_log_float : float -> float
val caml_log2_float : float -> float
val caml_log10_float : float -> float
val caml_log1p_float : float -> float
val caml_sin_float : float -> float
val caml_cos_float : float -> float
val caml_tan_float : float -> float
val caml_asin_float : float -> float
val caml_acos_float : float -> float
val caml_atan_float : float -> float
val caml_sinh_float : float -> float
val caml_cosh_float : float -> float
val caml_tanh_float : float -> float
val caml_asinh_float : float -> float
val caml_acosh_float : float -> float
val caml_atanh_float : float -> float
val caml_erf_float : float -> float
val caml_erfc_float : float -> float
val caml_floor_float : float -> float
val caml_ceil_float : float -> float
val caml_trunc_float : float -> float
val caml_round_float : float -> float
val caml_power_float : float -> float -> float
val caml_atan2_float : float -> float -> float
val caml_hypot_float : float -> float -> float
val caml_fmod_float : float -> float -> float
val caml_copysign_float : float -> float -> float
val caml_nextafter_float : float -> float -> float
val caml_fma_float : float -> float -> float -> float
val caml_frexp_float : float -> float * int
val caml_ldexp_float : float -> int -> float
val caml_modf_float : float -> float * float
val caml_signbit_float : float -> bool
val caml_classify_float : float -> fpclass

(* Conversions. *)
val caml_int_of_string : string -> int
val caml_float_of_string : string -> float
val caml_format_int : string -> int -> string
val caml_format_float : string -> float -> string
val caml_int32_of_string : string -> int32
val caml_int32_of_float : float -> int32
val caml_int32_to_float : int32 -> float
val caml_int32_bits_of_float : float -> int32
val caml_int32_float_of_bits : int32 -> float
val caml_int64_of_string : string -> int64
val caml_int64_of_float : float -> int64
val caml_int64_to_float : int64 -> float
val caml_int64_bits_of_float : float -> int64
val caml_int64_float_of_bits : int64 -> float
val caml_nativeint_of_string : string -> nativeint
val caml_nativeint_of_float : float -> nativeint
val caml_nativeint_to_float : nativeint -> float

(* Strings and arrays. *)
val caml_create_bytes : int -> bytes
val caml_fill_bytes : bytes -> int -> int -> char -> unit
val caml_blit_bytes : bytes -> int -> bytes -> int -> int -> unit
val caml_create_string : int -> bytes
val caml_fill_string : bytes -> int -> int -> char -> unit
val caml_blit_string : string -> int -> bytes -> int -> int -> unit
val caml_make_vect : int -> 'a -> 'a array
val caml_make_float_vect : int -> float array
val caml_floatarray_create : int -> floatarray

(* The run time. *)
val caml_obj_block : int -> int -> Obj.t
val caml_obj_dup : Obj.t -> Obj.t
val caml_obj_tag : Obj.t -> int
val caml_gc_minor : unit -> unit
val caml_gc_major : unit -> unit
val caml_gc_full_major : unit -> unit
val caml_gc_compaction : unit -> unit
val caml_sys_time : unit -> float
val caml_sys_getenv : string -> string
val caml_sys_file_exists : string -> bool

(* The operations whose names start with %. *)
val op_caml_string_get16 : string -> int -> int
val op_caml_string_get32 : string -> int -> int32
val op_caml_string_get64 : string -> int -> int64
val op_caml_string_get16u : string -> int -> int
val op_caml_string_get32u : string -> int -> int32
val op_caml_string_get64u : string -> int -> int64
val op_caml_bytes_get16 : bytes -> int -> int
val op_caml_bytes_set16 : bytes -> int -> int -> unit
val op_caml_bytes_get32 : bytes -> int -> int32
val op_caml_bytes_set32 : bytes -> int -> int32 -> unit
val op_caml_bytes_get64 : bytes -> int -> int64
val op_caml_bytes_set64 : bytes -> int -> int64 -> unit
val op_caml_bytes_get16u : bytes -> int -> int
val op_caml_bytes_set16u : bytes -> int -> int -> unit
val op_caml_bytes_get32u : bytes -> int -> int32
val op_caml_bytes_set32u : bytes -> int -> int32 -> unit
val op_caml_bytes_get64u : bytes -> int -> int64
val op_caml_bytes_set64u : bytes -> int -> int64 -> unit
val op_bswap16 : int -> int
val op_bswap_int32 : int32 -> int32
val op_bswap_int64 : int64 -> int64
val op_bswap_native : nativeint -> nativeint
val op_word_size : unit -> int
val op_int_size : unit -> int
val op_max_wosize : unit -> int
val op_big_endian : unit -> bool
val op_ostype_unix : unit -> bool
val op_ostype_win32 : unit -> bool
val op_ostype_cygwin : unit -> bool
val op_backend_type : unit -> Sys.backend_type
