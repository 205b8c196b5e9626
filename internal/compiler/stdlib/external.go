package stdlib

// Programs know the library's externals by OCaml's names, such as caml_make_vect, and may
// declare them again. Such a name gets its meaning in one of two ways:
//
//   - it is another name for a primitive of the machine or an operation of the compiler,
//     and is listed below;
//   - or it is written in ML, in omlvm_external.ml.
//
// Where OCaml's interface has an external and ours has a value written in ML, the attribute
// [@@omlvm.external "name"] lets the value match a signature that asks for that external.

// OwnName returns omlvm's name for what an external names. Any name that is not one of
// OCaml's, or that omlvm_external.ml stands in for, is returned as it is.
func OwnName(external string) string {
	if own, ok := ownNames[external]; ok {
		return own
	}
	return external
}

var ownNames = map[string]string{
	"caml_array_blit":         "array_blit",
	"caml_array_concat":       "array_concat",
	"caml_array_create_float": "array_create_float",
	"caml_array_make":         "array_make",
	"caml_array_fill":         "array_fill",
	"caml_array_sub":          "array_sub",
	"caml_floatarray_create":  "array_create_float",
	"caml_make_float_vect":    "array_create_float",
	"caml_make_vect":          "array_make",

	"caml_blit_bytes":       "bytes_blit",
	"caml_blit_string":      "bytes_blit",
	"caml_create_bytes":     "bytes_create",
	"caml_create_string":    "bytes_create",
	"caml_fill_bytes":       "bytes_fill",
	"caml_fill_string":      "bytes_fill",
	"caml_md5_string":       "bytes_md5",
	"caml_ml_bytes_length":  "%bytes_length",
	"caml_ml_string_length": "%string_length",

	"caml_acos_float":      "float_acos",
	"caml_acosh_float":     "float_acosh",
	"caml_asin_float":      "float_asin",
	"caml_asinh_float":     "float_asinh",
	"caml_atan2_float":     "float_atan2",
	"caml_atan_float":      "float_atan",
	"caml_atanh_float":     "float_atanh",
	"caml_cbrt_float":      "float_cbrt",
	"caml_ceil_float":      "float_ceil",
	"caml_classify_float":  "float_classify",
	"caml_copysign_float":  "float_copysign",
	"caml_cos_float":       "float_cos",
	"caml_cosh_float":      "float_cosh",
	"caml_erf_float":       "float_erf",
	"caml_erfc_float":      "float_erfc",
	"caml_exp2_float":      "float_exp2",
	"caml_exp_float":       "float_exp",
	"caml_expm1_float":     "float_expm1",
	"caml_float_of_string": "float_of_string",
	"caml_floor_float":     "float_floor",
	"caml_fma_float":       "float_fma",
	"caml_fmod_float":      "float_fmod",
	"caml_frexp_float":     "float_frexp",
	"caml_hypot_float":     "float_hypot",
	"caml_ldexp_float":     "float_ldexp",
	"caml_log10_float":     "float_log10",
	"caml_log1p_float":     "float_log1p",
	"caml_log2_float":      "float_log2",
	"caml_log_float":       "float_log",
	"caml_modf_float":      "float_modf",
	"caml_nextafter_float": "float_nextafter",
	"caml_power_float":     "float_pow",
	"caml_round_float":     "float_round",
	"caml_signbit_float":   "float_signbit",
	"caml_sin_float":       "float_sin",
	"caml_sinh_float":      "float_sinh",
	"caml_sqrt_float":      "%sqrtfloat",
	"caml_tan_float":       "float_tan",
	"caml_tanh_float":      "float_tanh",
	"caml_trunc_float":     "float_trunc",

	"caml_int32_bits_of_float": "int32_bits_of_float",
	"caml_int32_float_of_bits": "int32_float_of_bits",
	"caml_int32_format":        "integer_format",
	"caml_int32_of_float":      "int32_of_float",
	"caml_int32_of_string":     "int32_of_string",
	"caml_int32_to_float":      "wide_to_float",
	"caml_int64_bits_of_float": "int64_bits_of_float",
	"caml_int64_float_of_bits": "int64_float_of_bits",
	"caml_int64_format":        "integer_format",
	"caml_int64_of_float":      "int64_of_float",
	"caml_int64_of_string":     "int64_of_string",
	"caml_int64_to_float":      "wide_to_float",
	"caml_int_of_string":       "int_of_string",
	"caml_nativeint_format":    "integer_format",
	"caml_nativeint_of_float":  "nativeint_of_float",
	"caml_nativeint_of_string": "nativeint_of_string",
	"caml_nativeint_to_float":  "wide_to_float",

	"caml_backtrace_status":    "backtrace_recording",
	"caml_gc_compaction":       "gc_major",
	"caml_gc_full_major":       "gc_major",
	"caml_gc_major":            "gc_major",
	"caml_gc_minor":            "gc_minor",
	"caml_get_minor_free":      "gc_minor_free",
	"caml_obj_raw_field":       "obj_raw_field",
	"caml_obj_set_raw_field":   "obj_set_raw_field",
	"%poll":                    "signal_poll",
	"caml_hash":                "value_hash",
	"caml_obj_block":           "obj_new_block",
	"caml_obj_dup":             "obj_dup",
	"caml_obj_reachable_words": "obj_reachable_words",
	"caml_obj_set_tag":         "obj_set_tag",
	"caml_obj_tag":             "obj_tag",
	"caml_record_backtrace":    "backtrace_record",

	"caml_sys_chdir":          "sys_chdir",
	"caml_sys_exit":           "sys_exit",
	"caml_sys_getcwd":         "sys_getcwd",
	"caml_sys_getenv":         "sys_getenv",
	"caml_sys_is_directory":   "sys_is_directory",
	"caml_sys_mkdir":          "sys_mkdir",
	"caml_sys_read_directory": "sys_readdir",
	"caml_sys_remove":         "sys_remove",
	"caml_sys_rename":         "sys_rename",
	"caml_sys_rmdir":          "sys_rmdir",
	"caml_sys_system_command": "sys_command",
	"caml_sys_time":           "sys_time",
}
