let caml_compare = compare
let caml_int_compare = compare
let caml_float_compare = compare
let caml_string_compare = compare
let caml_bytes_compare = compare
let caml_int32_compare = compare
let caml_int64_compare = compare
let caml_nativeint_compare = compare
let caml_equal = ( = )
let caml_notequal = ( <> )
let caml_lessthan = ( < )
let caml_lessequal = ( <= )
let caml_greaterthan = ( > )
let caml_greaterequal = ( >= )
let caml_string_equal = String.equal
let caml_bytes_equal = Bytes.equal
let caml_hash = Hashtbl.seeded_hash_param

let caml_sqrt_float = Float.sqrt
let caml_cbrt_float = Float.cbrt
let caml_exp_float = Float.exp
let caml_exp2_float = Float.exp2
let caml_expm1_float = Float.expm1
let caml_log_float = Float.log
let caml_log2_float = Float.log2
let caml_log10_float = Float.log10
let caml_log1p_float = Float.log1p
let caml_sin_float = Float.sin
let caml_cos_float = Float.cos
let caml_tan_float = Float.tan
let caml_asin_float = Float.asin
let caml_acos_float = Float.acos
let caml_atan_float = Float.atan
let caml_sinh_float = Float.sinh
let caml_cosh_float = Float.cosh
let caml_tanh_float = Float.tanh
let caml_asinh_float = Float.asinh
let caml_acosh_float = Float.acosh
let caml_atanh_float = Float.atanh
let caml_erf_float = Float.erf
let caml_erfc_float = Float.erfc
let caml_floor_float = Float.floor
let caml_ceil_float = Float.ceil
let caml_trunc_float = Float.trunc
let caml_round_float = Float.round
let caml_power_float = Float.pow
let caml_atan2_float = Float.atan2
let caml_hypot_float = Float.hypot
let caml_fmod_float = Float.rem
let caml_copysign_float = Float.copy_sign
let caml_nextafter_float = Float.next_after
let caml_fma_float = Float.fma
let caml_frexp_float = frexp
let caml_ldexp_float = ldexp
let caml_modf_float = modf
let caml_signbit_float = Float.sign_bit
let caml_classify_float = classify_float

let caml_int_of_string = int_of_string
let caml_float_of_string = float_of_string
let caml_format_int format n = Printf.sprintf (Obj.magic format) n
let caml_format_float format x = Printf.sprintf (Obj.magic format) x
let caml_int32_of_string = Int32.of_string
let caml_int32_of_float = Int32.of_float
let caml_int32_to_float = Int32.to_float
let caml_int32_bits_of_float = Int32.bits_of_float
let caml_int32_float_of_bits = Int32.float_of_bits
let caml_int64_of_string = Int64.of_string
let caml_int64_of_float = Int64.of_float
let caml_int64_to_float = Int64.to_float
let caml_int64_bits_of_float = Int64.bits_of_float
let caml_int64_float_of_bits = Int64.float_of_bits
let caml_nativeint_of_string = Nativeint.of_string
let caml_nativeint_of_float = Nativeint.of_float
let caml_nativeint_to_float = Nativeint.to_float

let caml_create_bytes = Bytes.create
let caml_fill_bytes = Bytes.fill
let caml_blit_bytes = Bytes.blit
let caml_create_string = Bytes.create
let caml_fill_string = Bytes.fill
let caml_blit_string = String.blit
let caml_make_vect = Array.make
let caml_make_float_vect = Array.create_float
let caml_floatarray_create = Float.Array.create

let caml_obj_block = Obj.new_block
let caml_obj_dup = Obj.dup
let caml_obj_tag = Obj.tag
let caml_gc_minor = Gc.minor
let caml_gc_major = Gc.major
let caml_gc_full_major = Gc.full_major
let caml_gc_compaction = Gc.compact
let caml_sys_time = Sys.time
let caml_sys_getenv = Sys.getenv
let caml_sys_file_exists = Sys.file_exists

let op_caml_string_get16 = String.get_uint16_ne
let op_caml_string_get32 = String.get_int32_ne
let op_caml_string_get64 = String.get_int64_ne
let op_caml_string_get16u = String.get_uint16_ne
let op_caml_string_get32u = String.get_int32_ne
let op_caml_string_get64u = String.get_int64_ne
let op_caml_bytes_get16 = Bytes.get_uint16_ne
let op_caml_bytes_set16 = Bytes.set_uint16_ne
let op_caml_bytes_get32 = Bytes.get_int32_ne
let op_caml_bytes_set32 = Bytes.set_int32_ne
let op_caml_bytes_get64 = Bytes.get_int64_ne
let op_caml_bytes_set64 = Bytes.set_int64_ne
let op_caml_bytes_get16u = Bytes.get_uint16_ne
let op_caml_bytes_set16u = Bytes.set_uint16_ne
let op_caml_bytes_get32u = Bytes.get_int32_ne
let op_caml_bytes_set32u = Bytes.set_int32_ne
let op_caml_bytes_get64u = Bytes.get_int64_ne
let op_caml_bytes_set64u = Bytes.set_int64_ne
let op_bswap16 n = ((n land 0xff) lsl 8) lor ((n lsr 8) land 0xff)

let op_bswap_int32 n =
  let n = Int32.to_int n in
  Int32.of_int ((op_bswap16 n lsl 16) lor op_bswap16 (n lsr 16))

let op_bswap_int64 n =
  let bytes = Bytes.create 8 in
  Bytes.set_int64_le bytes 0 n;
  Bytes.get_int64_be bytes 0

let op_bswap_native n = Int64.to_nativeint (op_bswap_int64 (Int64.of_nativeint n))
let op_word_size () = Sys.word_size
let op_int_size () = Sys.int_size
let op_max_wosize () = Sys.max_array_length
let op_big_endian () = Sys.big_endian
let op_ostype_unix () = Sys.unix
let op_ostype_win32 () = Sys.win32
let op_ostype_cygwin () = Sys.cygwin
let op_backend_type () = Sys.backend_type
