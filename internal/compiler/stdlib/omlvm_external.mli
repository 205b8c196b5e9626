(* What a program gets when it declares one of OCaml's own primitives as an external, unless the
   machine has it under another name (see external.go). Each has the primitive's name, with op_
   in place of a leading %. *)

(* Comparison. *)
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
val caml_string_notequal : string -> string -> bool
val caml_bytes_notequal : bytes -> bytes -> bool

(* Conversions. *)
val caml_format_int : string -> int -> string
val caml_format_float : string -> float -> string

(* Arrays. *)
val caml_array_append : 'a array -> 'a array -> 'a array

(* The run time. *)
val caml_gc_stat : unit -> Gc.stat
val caml_gc_quick_stat : unit -> Gc.stat
val caml_gc_counters : unit -> float * float * float
val caml_gc_minor_words : unit -> float
val caml_gc_get : unit -> Gc.control
val caml_gc_set : Gc.control -> unit
val caml_gc_major_slice : int -> int
val caml_get_major_bucket : int -> int
val caml_get_major_credit : unit -> int
val caml_gc_huge_fallback_count : unit -> int
val caml_eventlog_pause : unit -> unit
val caml_eventlog_resume : unit -> unit
val caml_obj_with_tag : int -> Obj.t -> Obj.t
val caml_lazy_make_forward : 'a -> 'a lazy_t
val caml_get_current_callstack : int -> Printexc.raw_backtrace
val caml_get_exception_raw_backtrace : unit -> Printexc.raw_backtrace
val caml_install_signal_handler : int -> Sys.signal_behavior -> Sys.signal_behavior
val caml_md5_chan : in_channel -> int -> Digest.t
val caml_runtime_variant : unit -> string
val caml_runtime_parameters : unit -> string
val caml_sys_file_exists : string -> bool
(*$ since 5.1 *)
val caml_sys_is_regular_file : string -> bool
(*$ end *)
val caml_sys_random_seed : unit -> int array
val caml_sys_isatty : out_channel -> bool
val caml_sys_argv : unit -> string array
val caml_sys_executable_name : unit -> string
val caml_sys_get_argv : unit -> string * string array
val caml_sys_unsafe_getenv : string -> string
val caml_fresh_oo_id : unit -> int
val caml_register_named_value : string -> 'a -> unit
val caml_weak_create : int -> 'a Weak.t
val caml_weak_get : 'a Weak.t -> int -> 'a option
val caml_weak_set : 'a Weak.t -> int -> 'a option -> unit
val caml_weak_check : 'a Weak.t -> int -> bool
val caml_final_register : ('a -> unit) -> 'a -> unit

(* The operations whose names start with %. *)
val op_bswap16 : int -> int
val op_bswap_int32 : int32 -> int32
val op_bswap_int64 : int64 -> int64
val op_bswap_native : nativeint -> nativeint
val op_sys_argv : string array
val op_raise_with_backtrace : exn -> Printexc.raw_backtrace -> 'a
val op_atomic_load : 'a Atomic.t -> 'a
val op_atomic_exchange : 'a Atomic.t -> 'a -> 'a
val op_atomic_cas : 'a Atomic.t -> 'a -> 'a -> bool
val op_atomic_fetch_add : int Atomic.t -> int -> int
val op_word_size : unit -> int
val op_int_size : unit -> int
val op_max_wosize : unit -> int
val op_big_endian : unit -> bool
val op_ostype_unix : unit -> bool
val op_ostype_win32 : unit -> bool
val op_ostype_cygwin : unit -> bool
val op_backend_type : unit -> Sys.backend_type

(* Marshalling. *)
val caml_output_value : out_channel -> 'a -> Marshal.extern_flags list -> unit
val caml_output_value_to_bytes : 'a -> Marshal.extern_flags list -> bytes
val caml_output_value_to_string : 'a -> Marshal.extern_flags list -> string
val caml_output_value_to_buffer : bytes -> int -> int -> 'a -> Marshal.extern_flags list -> int
val caml_input_value : in_channel -> 'a
val caml_input_value_from_bytes : bytes -> int -> 'a
val caml_marshal_data_size : bytes -> int -> int

(* The tables of ocamllex. *)
val caml_lex_engine : Lexing.lex_tables -> int -> Lexing.lexbuf -> int
val caml_new_lex_engine : Lexing.lex_tables -> int -> Lexing.lexbuf -> int

(*$ since 5.0 *)
(* Effects. *)
val op_perform : 'a eff -> 'a
val caml_get_continuation_callstack : Omlvm_effect.continuation -> int -> int array
(*$ end *)

(* These let other threads run. *)
val caml_ml_flush : out_channel -> unit
val caml_sys_system_command : string -> int
