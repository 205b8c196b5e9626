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
let caml_string_notequal = ( <> )
let caml_bytes_notequal = ( <> )

let caml_format_int format n = Omlvm_format.(render format [ any n ])
let caml_format_float format x = Omlvm_format.(render format [ any x ])

let caml_array_append = Array.append

let caml_gc_stat = Gc.stat
let caml_gc_quick_stat = Gc.quick_stat
let caml_gc_counters = Gc.counters
let caml_gc_minor_words = Gc.minor_words
let caml_gc_get = Gc.get
let caml_gc_set = Gc.set
let caml_gc_major_slice = Gc.major_slice
let caml_get_major_bucket = Gc.get_bucket
let caml_get_major_credit = Gc.get_credit
let caml_gc_huge_fallback_count = Gc.huge_fallback_count
let caml_eventlog_pause = Gc.eventlog_pause
let caml_eventlog_resume = Gc.eventlog_resume
let caml_obj_with_tag = Obj.with_tag
let caml_lazy_make_forward = Lazy.from_val
let caml_get_current_callstack = Printexc.get_callstack
let caml_get_exception_raw_backtrace = Printexc.get_raw_backtrace
let caml_install_signal_handler = Sys.signal
let caml_md5_chan = Digest.channel
let caml_runtime_variant = Sys.runtime_variant
let caml_runtime_parameters = Sys.runtime_parameters
let caml_sys_file_exists = Sys.file_exists
(*$ since 5.1 *)
let caml_sys_is_regular_file = Sys.is_regular_file
(*$ end *)

external entropy : unit -> int = "sys_random"

let caml_sys_random_seed () = Array.init 4 (fun _ -> entropy () land max_int)
let caml_sys_isatty = Omlvm_file_kind.output_is_terminal
let caml_sys_argv () = Sys.argv
let caml_sys_executable_name () = Sys.executable_name
let caml_sys_get_argv () = (Sys.executable_name, Sys.argv)
let caml_sys_unsafe_getenv = Sys.getenv
let caml_fresh_oo_id () = Oo.id (object end)
let caml_register_named_value = Callback.register
let caml_weak_create = Weak.create
let caml_weak_get = Weak.get
let caml_weak_set = Weak.set
let caml_weak_check = Weak.check
let caml_final_register = Gc.finalise


let op_bswap16 = Omlvm_swap.swap16
let op_bswap_int32 = Omlvm_swap.swap32
let op_bswap_int64 = Omlvm_swap.swap64
let op_bswap_native n = Int64.to_nativeint (op_bswap_int64 (Int64.of_nativeint n))
let op_sys_argv = Sys.argv
let op_raise_with_backtrace = Printexc.raise_with_backtrace
let op_atomic_load = Atomic.get
let op_atomic_exchange = Atomic.exchange
let op_atomic_cas = Atomic.compare_and_set
let op_atomic_fetch_add = Atomic.fetch_and_add
let op_word_size () = Sys.word_size
let op_int_size () = Sys.int_size
let op_max_wosize () = Sys.max_array_length
let op_big_endian () = Sys.big_endian
let op_ostype_unix () = Sys.unix
let op_ostype_win32 () = Sys.win32
let op_ostype_cygwin () = Sys.cygwin
let op_backend_type () = Sys.backend_type

let caml_output_value = Marshal.to_channel
let caml_output_value_to_bytes = Marshal.to_bytes
let caml_output_value_to_string = Marshal.to_string
let caml_output_value_to_buffer = Marshal.to_buffer
let caml_input_value = input_value
let caml_input_value_from_bytes = Marshal.from_bytes
let caml_marshal_data_size = Marshal.data_size

(* Unlike the engines of Lexing, these do not keep a buffer's positions. *)
external own_tables : Lexing.lex_tables -> Omlvm_ocamllex.lex_tables = "%identity"
external own_buffer : Lexing.lexbuf -> Omlvm_ocamllex.lexbuf = "%identity"

let caml_lex_engine tables state b =
  Omlvm_ocamllex.run ~with_cells:false (own_tables tables) state (own_buffer b)

let caml_new_lex_engine tables state b =
  Omlvm_ocamllex.run ~with_cells:true (own_tables tables) state (own_buffer b)

(*$ since 5.0 *)
let op_perform = Omlvm_effect.perform
let caml_get_continuation_callstack = Omlvm_effect.callstack
(*$ end *)

let caml_ml_flush = flush
let caml_sys_system_command = Sys.command
