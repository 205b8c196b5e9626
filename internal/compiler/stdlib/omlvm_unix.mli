(** The part of {!Unix} that has errors, the environment and the calls of the host. *)

type error =
  | E2BIG | EACCES | EAGAIN | EBADF | EBUSY | ECHILD | EDEADLK | EDOM | EEXIST | EFAULT | EFBIG
  | EINTR | EINVAL | EIO | EISDIR | EMFILE | EMLINK | ENAMETOOLONG | ENFILE | ENODEV | ENOENT
  | ENOEXEC | ENOLCK | ENOMEM | ENOSPC | ENOSYS | ENOTDIR | ENOTEMPTY | ENOTTY | ENXIO | EPERM
  | EPIPE | ERANGE | EROFS | ESPIPE | ESRCH | EXDEV | EWOULDBLOCK | EINPROGRESS | EALREADY
  | ENOTSOCK | EDESTADDRREQ | EMSGSIZE | EPROTOTYPE | ENOPROTOOPT | EPROTONOSUPPORT
  | ESOCKTNOSUPPORT | EOPNOTSUPP | EPFNOSUPPORT | EAFNOSUPPORT | EADDRINUSE | EADDRNOTAVAIL
  | ENETDOWN | ENETUNREACH | ENETRESET | ECONNABORTED | ECONNRESET | ENOBUFS | EISCONN | ENOTCONN
  | ESHUTDOWN | ETOOMANYREFS | ETIMEDOUT | ECONNREFUSED | EHOSTDOWN | EHOSTUNREACH | ELOOP
  | EOVERFLOW | EUNKNOWNERR of int

exception Unix_error of error * string * string

val error_message : error -> string
val handle_unix_error : ('a -> 'b) -> 'a -> 'b
val environment : unit -> string array
val unsafe_environment : unit -> string array
val getenv : string -> string
val unsafe_getenv : string -> string
val putenv : string -> string -> unit

type file_descr = int

(** {1 For the other parts} *)

(** The position of a constant constructor in its type, and the reverse. *)
external position : 'a -> int = "%identity"

external constructor_at : int -> 'a = "%identity"

(** The set of bits that a list of constant constructors stands for. *)
val set_of : 'a list -> int

val bit : bool -> int
val error_of_code : int -> error
val code_of_error : error -> int

(** The code is 0 if the call succeeded. *)
type reply = { code : int; numbers : int array; texts : string array }

(** Makes a call with its numbers and texts. It raises nothing. *)
val attempt : string -> int array -> string array -> reply

(** [check name argument reply] raises Unix_error if the call failed. *)
val check : string -> string -> reply -> reply

val fail : error -> string -> string -> 'a
val not_implemented : string -> 'a

(** These make a call that has the name of its function, and check it. The last two pass a path. *)

val ask : string -> int array -> reply
val ask_unit : string -> int array -> unit
val ask_number : string -> int array -> int
val ask_about : string -> string -> int array -> reply
val change : string -> string -> int array -> unit
val has_nul : string -> bool
val check_path : string -> string -> unit
val largest_transfer : int

(** [check_range name size pos len] raises Invalid_argument. *)
val check_range : string -> int -> int -> int -> unit

(** [transfer name call numbers texts buffer pos len] makes a call that moves bytes, and checks it. *)
val transfer : string -> string -> int array -> string array -> bytes -> int -> int -> reply

(** The same for a call that writes. It returns the number of bytes. *)
val emit : string -> string -> int array -> string array -> bytes -> int -> int -> int

val nanoseconds : float -> int
val seconds : int -> float
val moment_at : int array -> int -> float
val ( let* ) : 'a option -> ('a -> 'b option) -> 'b option
