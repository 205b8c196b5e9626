external is_directory : string -> bool = "sys_is_directory"
external remove : string -> unit = "sys_remove"
external rename : string -> string -> unit = "sys_rename"
external getenv : string -> string = "sys_getenv"
external try_command : string -> int = "sys_command"
external time : unit -> float = "sys_time"
external chdir : string -> unit = "sys_chdir"
external mkdir : string -> int -> unit = "sys_mkdir"
external rmdir : string -> unit = "sys_rmdir"
external getcwd : unit -> string = "sys_getcwd"
external readdir : string -> string array = "sys_readdir"
external opaque_identity : 'a -> 'a = "%opaque"

(* A thread is given no status while its command runs, and asks again. *)
let rec command line =
  let status = try_command line in
  if status >= 0 then status
  else begin
    Omlvm_hooks.await_retry ();
    command line
  end
external arguments : unit -> string array = "sys_argv"
external executable : unit -> string = "sys_executable_name"
external is_windows : unit -> bool = "sys_is_windows"

let argv = arguments ()
let executable_name = executable ()
let file_exists path = match is_directory path with _ -> true | exception Sys_error _ -> false
let getenv_opt name = match getenv name with value -> Some value | exception Not_found -> None

(*$ since 5.1 *)
(* [is_directory] raises the error about a file that is not there. *)
let is_regular_file path = (not (is_directory path)) && Omlvm_file_kind.is_regular path
(*$ end *)

let interactive = ref false

type backend_type = Native | Bytecode | Other of string

let backend_type = Bytecode
let win32 = is_windows ()
let unix = not win32
let cygwin = false
let os_type = if win32 then "Win32" else "Unix"
let word_size = 64
let int_size = 63
let big_endian = false
let max_array_length = 0x3f_ffff_ffff_ffff
let max_floatarray_length = max_array_length
let max_string_length = 0x1ff_ffff_ffff_fff7
(*$ until 4.13 *)
let ocaml_version = "4.13.1"
(*$ since 5.3 *)
let ocaml_version = "5.3.0"
let development_version = false

type extra_prefix = Plus | Tilde
type extra_info = extra_prefix * string
type ocaml_release_info = { major : int; minor : int; patchlevel : int; extra : extra_info option }

let ocaml_release = { major = 5; minor = 3; patchlevel = 0; extra = None }
(*$ end *)

(* There is one runtime, and it reads no OCAMLRUNPARAM. *)
let runtime_variant () = ""
let runtime_parameters () = ""

(* Signals *)

type signal_behavior = Omlvm_signal.behavior =
  | Signal_default
  | Signal_ignore
  | Signal_handle of (int -> unit)

exception Break

let signal = Omlvm_signal.signal
let set_signal number behavior = ignore (signal number behavior)
let sigabrt = -1
let sigalrm = -2
let sigfpe = -3
let sighup = -4
let sigill = -5
let sigint = -6
let sigkill = -7
let sigpipe = -8
let sigquit = -9
let sigsegv = -10
let sigterm = -11
let sigusr1 = -12
let sigusr2 = -13
let sigchld = -14
let sigcont = -15
let sigstop = -16
let sigtstp = -17
let sigttin = -18
let sigttou = -19
let sigvtalrm = -20
let sigprof = -21
let sigbus = -22
let sigpoll = -23
let sigsys = -24
let sigtrap = -25
let sigurg = -26
let sigxcpu = -27
let sigxfsz = -28

external poll_actions : unit -> unit = "signal_poll"

let catch_break on =
  set_signal sigint (if on then Signal_handle (fun _ -> raise Break) else Signal_default)

let runtime_warnings = ref false
let enable_runtime_warnings on = runtime_warnings := on
let runtime_warnings_enabled () = !runtime_warnings

module Immediate64 = struct
  module type Non_immediate = sig
    type t
  end

  module type Immediate = sig
    type t [@@immediate]
  end

  module Make (Immediate : Immediate) (Non_immediate : Non_immediate) = struct
    type t = Immediate.t
    type 'a repr = Immediate : Immediate.t repr | Non_immediate : Non_immediate.t repr

    let repr = Immediate
  end
end
