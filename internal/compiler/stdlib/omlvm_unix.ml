(* Each function checks its arguments, makes a call of the host and converts the results. The
   tables in internal/vm/host, starting from posix.go, say what each call takes and gives. *)

(* Errors *)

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

let error_names =
  [|
    "E2BIG"; "EACCES"; "EAGAIN"; "EBADF"; "EBUSY"; "ECHILD"; "EDEADLK"; "EDOM"; "EEXIST";
    "EFAULT"; "EFBIG"; "EINTR"; "EINVAL"; "EIO"; "EISDIR"; "EMFILE"; "EMLINK"; "ENAMETOOLONG";
    "ENFILE"; "ENODEV"; "ENOENT"; "ENOEXEC"; "ENOLCK"; "ENOMEM"; "ENOSPC"; "ENOSYS"; "ENOTDIR";
    "ENOTEMPTY"; "ENOTTY"; "ENXIO"; "EPERM"; "EPIPE"; "ERANGE"; "EROFS"; "ESPIPE"; "ESRCH";
    "EXDEV"; "EWOULDBLOCK"; "EINPROGRESS"; "EALREADY"; "ENOTSOCK"; "EDESTADDRREQ"; "EMSGSIZE";
    "EPROTOTYPE"; "ENOPROTOOPT"; "EPROTONOSUPPORT"; "ESOCKTNOSUPPORT"; "EOPNOTSUPP";
    "EPFNOSUPPORT"; "EAFNOSUPPORT"; "EADDRINUSE"; "EADDRNOTAVAIL"; "ENETDOWN"; "ENETUNREACH";
    "ENETRESET"; "ECONNABORTED"; "ECONNRESET"; "ENOBUFS"; "EISCONN"; "ENOTCONN"; "ESHUTDOWN";
    "ETOOMANYREFS"; "ETIMEDOUT"; "ECONNREFUSED"; "EHOSTDOWN"; "EHOSTUNREACH"; "ELOOP";
    "EOVERFLOW";
  |]

(* The host knows a constant constructor by its position, and a list of them as a set of bits. *)
external position : 'a -> int = "%identity"
external constructor_at : int -> 'a = "%identity"

let set_of flags = List.fold_left (fun set flag -> set lor (1 lsl position flag)) 0 flags
let bit b = if b then 1 else 0

(* These follow host.ErrorCode. *)
let error_of_code code : error = if code < 0 then EUNKNOWNERR (-code) else constructor_at (code - 1)
let code_of_error = function EUNKNOWNERR number -> -abs number | error -> position error + 1
let not_implemented_code = 1000
let must_wait_code = 1001

let describe = function
  | Unix_error (error, name, argument) ->
    let constructor =
      match error with
      | EUNKNOWNERR number -> "EUNKNOWNERR " ^ string_of_int number
      | _ -> error_names.(position error)
    in
    let quote text = "\"" ^ String.escaped text ^ "\"" in
    Some ("Unix.Unix_error(Unix." ^ constructor ^ ", " ^ quote name ^ ", " ^ quote argument ^ ")")
  | _ -> None

let () = Printexc.register_printer describe

(* Calls of the host *)

type reply = { code : int; numbers : int array; texts : string array }

external host_call : string -> int array -> string array -> bytes -> int -> int -> reply = "unix_call"

let fail error name argument = raise (Unix_error (error, name, argument))
let not_implemented name = invalid_arg ("Unix." ^ name ^ " not implemented")
let failure error = { code = code_of_error error; numbers = [||]; texts = [||] }

(* A signal's handler does not cut these calls short. *)
let goes_on_after_signal = function "sleep" | "sigwait" | "host_addresses" | "host_names" -> true | _ -> false

(* Lets other threads run until a call no longer has to wait. Its first deadline holds, and when
   that passes the call fails with EAGAIN. *)
let rec repeat call again terms =
  match Omlvm_hooks.await terms with
  | Timed_out -> failure EAGAIN
  | Closed -> failure EBADF
  | Interrupted when not (goes_on_after_signal call) -> failure EINTR
  | Ready | Interrupted ->
    let reply = again () in
    if reply.code <> must_wait_code then reply
    else begin
      reply.numbers.(0) <- terms.(0);
      repeat call again reply.numbers
    end

let attempt_on call numbers texts buffer pos len =
  let reply = host_call call numbers texts buffer pos len in
  if reply.code <> must_wait_code then reply
  else repeat call (fun () -> host_call call numbers texts buffer pos len) reply.numbers

let attempt call numbers texts = attempt_on call numbers texts Bytes.empty 0 0

(* [name] and [argument] are what the exception says. *)
let check name argument reply =
  if reply.code = 0 then reply
  else if reply.code = not_implemented_code then not_implemented name
  else fail (error_of_code reply.code) name argument

let ask name numbers = check name "" (attempt name numbers [||])
let ask_unit name numbers = ignore (ask name numbers)
let ask_number name numbers = (ask name numbers).numbers.(0)
let has_nul text = String.contains text '\000'
let check_path name path = if has_nul path then fail ENOENT name path

let ask_about name path numbers =
  check_path name path;
  check name path (attempt name numbers [| path |])

let change name path numbers = ignore (ask_about name path numbers)
let error_message error = (ask "error_message" [| code_of_error error |]).texts.(0)

let handle_unix_error f x =
  try f x
  with Unix_error (error, name, argument) ->
    let subject = if argument = "" then "" else " on \"" ^ argument ^ "\"" in
    prerr_endline (Sys.argv.(0) ^ ": \"" ^ name ^ "\" failed" ^ subject ^ ": " ^ error_message error);
    exit 2

(* The host takes durations in nanoseconds, of which an int holds more than a century. *)
let nanoseconds seconds = if seconds >= 4e9 then max_int else int_of_float (seconds *. 1e9)
let seconds nanoseconds = float_of_int nanoseconds /. 1e9

(* A moment travels as whole seconds and nanoseconds. It is never rounded up to the next second. *)
let moment_at numbers i =
  let whole = float_of_int numbers.(i) in
  let exact = whole +. seconds numbers.(i + 1) in
  if exact = whole +. 1. then Float.pred exact else exact

type file_descr = int

(* As in OCaml, one call moves no more than this. *)
let largest_transfer = 65536

let check_range name size pos len =
  if pos < 0 || len < 0 || pos > size - len then invalid_arg ("Unix." ^ name)

let transfer name call numbers texts buffer pos len =
  check_range name (Bytes.length buffer) pos len;
  check name "" (attempt_on call numbers texts buffer pos (Int.min len largest_transfer))

(* A second number in the reply says that the host stopped only because of the other threads. *)
let rec emit name call numbers texts buffer pos len =
  match (transfer name call numbers texts buffer pos len).numbers with
  | [| written; _ |] -> (
    let left = Int.min len largest_transfer - written in
    try written + emit name call numbers texts buffer (pos + written) left with Unix_error _ -> written)
  | outcome -> outcome.(0)

let ( let* ) = Option.bind

(* The environment *)

let environment () = (ask "environment" [||]).texts
let unsafe_environment = environment
let getenv name = Sys.getenv name
let unsafe_getenv = getenv

let putenv name value =
  if has_nul name || has_nul value then fail EINVAL "putenv" name;
  ignore (check "putenv" name (attempt "putenv" [||] [| name; value |]))
