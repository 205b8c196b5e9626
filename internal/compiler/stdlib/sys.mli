(** The program's surroundings, as far as the host grants them. Failures raise [Sys_error]. Signal
    handlers are remembered, but no signal reaches a program. *)

val argv : string array [@@omlvm.external "%sys_argv"]
val executable_name : string
val file_exists : string -> bool [@@omlvm.external "caml_sys_file_exists"]
external is_directory : string -> bool = "caml_sys_is_directory"
(*$ since 5.1 *)
val is_regular_file : string -> bool [@@omlvm.external "caml_sys_is_regular_file"]
(*$ end *)
external remove : string -> unit = "caml_sys_remove"
external rename : string -> string -> unit = "caml_sys_rename"
external getenv : string -> string = "caml_sys_getenv"
val getenv_opt : string -> string option
val command : string -> int [@@omlvm.external "caml_sys_system_command"]
external time : unit -> (float [@unboxed]) = "caml_sys_time" "caml_sys_time_unboxed" [@@noalloc]
external chdir : string -> unit = "caml_sys_chdir"
external mkdir : string -> int -> unit = "caml_sys_mkdir"
external rmdir : string -> unit = "caml_sys_rmdir"
external getcwd : unit -> string = "caml_sys_getcwd"
external readdir : string -> string array = "caml_sys_read_directory"

(** {1 The platform} *)

val interactive : bool ref
val os_type : string

type backend_type = Native | Bytecode | Other of string

val backend_type : backend_type
val unix : bool
val win32 : bool
val cygwin : bool
val word_size : int
val int_size : int
val big_endian : bool
val max_string_length : int
val max_array_length : int
val max_floatarray_length : int

(** {1 Signals} *)

type signal_behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

val signal : int -> signal_behavior -> signal_behavior
[@@omlvm.external "caml_install_signal_handler"]
val set_signal : int -> signal_behavior -> unit
val sigabrt : int
val sigalrm : int
val sigfpe : int
val sighup : int
val sigill : int
val sigint : int
val sigkill : int
val sigpipe : int
val sigquit : int
val sigsegv : int
val sigterm : int
val sigusr1 : int
val sigusr2 : int
val sigchld : int
val sigcont : int
val sigstop : int
val sigtstp : int
val sigttin : int
val sigttou : int
val sigvtalrm : int
val sigprof : int
val sigbus : int
val sigpoll : int
val sigsys : int
val sigtrap : int
val sigurg : int
val sigxcpu : int
val sigxfsz : int

exception Break

val catch_break : bool -> unit
(*$ since 5.3 *)
external poll_actions : unit -> unit = "%poll"
(*$ end *)

(** {1 The language} *)

val ocaml_version : string
(*$ since 4.14 *)
val development_version : bool

type extra_prefix = Plus | Tilde
type extra_info = extra_prefix * string
type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option }

val ocaml_release : ocaml_release_info
(*$ end *)
val runtime_variant : unit -> string [@@omlvm.external "caml_runtime_variant"]
val runtime_parameters : unit -> string [@@omlvm.external "caml_runtime_parameters"]
val enable_runtime_warnings : bool -> unit
val runtime_warnings_enabled : unit -> bool
external opaque_identity : 'a -> 'a = "%opaque"

module Immediate64 : sig
  module type Non_immediate = sig
    type t
  end

  module type Immediate = sig
    type t [@@immediate]
  end

  module Make(Immediate : Immediate)(Non_immediate : Non_immediate) : sig
    type t
    type 'a repr = Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr

    val repr : t repr
  end
end
