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
let attempt call numbers texts = host_call call numbers texts Bytes.empty 0 0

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

(* The environment *)

let environment () = (ask "environment" [||]).texts
let unsafe_environment = environment
let getenv name = Sys.getenv name
let unsafe_getenv = getenv

let putenv name value =
  if has_nul name || has_nul value then fail EINVAL "putenv" name;
  ignore (check "putenv" name (attempt "putenv" [||] [| name; value |]))

(* Descriptors *)

type file_descr = int

let stdin = 0
let stdout = 1
let stderr = 2

type open_flag =
  | O_RDONLY | O_WRONLY | O_RDWR | O_NONBLOCK | O_APPEND | O_CREAT | O_TRUNC | O_EXCL | O_NOCTTY
  | O_DSYNC | O_SYNC | O_RSYNC | O_SHARE_DELETE | O_CLOEXEC | O_KEEPEXEC

type file_perm = int

(* Shared mappings are written back before a call that would otherwise miss their changes. *)
let identity_in { code; numbers; _ } = if code = 0 then Some (numbers.(0), numbers.(1)) else None

let if_mapped action fd =
  if Omlvm_mapping.in_use () then Option.iter action (identity_in (attempt "fstat" [| fd |] [||]))

let openfile path flags permissions =
  Omlvm_hooks.before_open.current path;
  let closes_on_exec = List.mem O_CLOEXEC flags in
  (ask_about "open" path [| set_of flags; permissions; bit closes_on_exec |]).numbers.(0)

let close fd = ask_unit "close" [| fd |]
let close_quietly fd = try close fd with Unix_error _ -> ()

let fsync fd =
  if_mapped Omlvm_mapping.synchronise fd;
  ask_unit "fsync" [| fd |]

(* As in OCaml, one call moves no more than this. *)
let largest_transfer = 65536

let check_range name size pos len =
  if pos < 0 || len < 0 || pos > size - len then invalid_arg ("Unix." ^ name)

let transfer name call numbers texts buffer pos len =
  check_range name (Bytes.length buffer) pos len;
  check name "" (host_call call numbers texts buffer pos (Int.min len largest_transfer))

let read fd buffer pos len = (transfer "read" "read" [| fd |] [||] buffer pos len).numbers.(0)

let write_once name fd buffer pos len =
  check_range name (Bytes.length buffer) pos len;
  if len = 0 then 0 else (transfer name "write" [| fd |] [||] buffer pos len).numbers.(0)

(* Calls [write_part written] until [len] bytes are written, or a nonblocking file takes no more. *)
let write_all write_part len =
  let rec from written =
    if written = len then written
    else
      match write_part written with
      | n -> from (written + n)
      | exception Unix_error (EAGAIN, _, _) when written > 0 -> written
  in
  from 0

let write fd buffer pos len =
  check_range "write" (Bytes.length buffer) pos len;
  write_all (fun written -> write_once "write" fd buffer (pos + written) (len - written)) len

let single_write fd buffer pos len = write_once "single_write" fd buffer pos len
let write_substring fd text pos len = write fd (Bytes.unsafe_of_string text) pos len
let single_write_substring fd text pos len = single_write fd (Bytes.unsafe_of_string text) pos len

(*$ since 5.2 *)
(* A bigarray's bytes pass through a buffer. Its elements are characters or small integers, which
   are the same values. *)
type byte_array = (char, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t

external as_byte_array : (_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> byte_array
  = "%identity"

let read_bigarray fd array pos len =
  let array = as_byte_array array in
  check_range "read_bigarray" (Bigarray.Array1.dim array) pos len;
  let buffer = Bytes.create (Int.min len largest_transfer) in
  let count = (transfer "read_bigarray" "read" [| fd |] [||] buffer 0 (Bytes.length buffer)).numbers.(0) in
  for i = 0 to count - 1 do
    array.{pos + i} <- Bytes.get buffer i
  done;
  count

let write_bigarray_once name fd array pos len =
  let array = as_byte_array array in
  check_range name (Bigarray.Array1.dim array) pos len;
  let buffer = Bytes.init (Int.min len largest_transfer) (fun i -> array.{pos + i}) in
  write_once name fd buffer 0 (Bytes.length buffer)

let write_bigarray fd array pos len =
  check_range "write_bigarray" (Bigarray.Array1.dim array) pos len;
  write_all (fun written -> write_bigarray_once "write_bigarray" fd array (pos + written) (len - written)) len

let single_write_bigarray fd array pos len = write_bigarray_once "single_write_bigarray" fd array pos len
(*$ end *)

let dup ?(cloexec = false) fd = ask_number "dup" [| fd; bit cloexec |]

let dup2 ?cloexec fd target =
  let changes_nothing = fd = target && cloexec = None in
  if not changes_nothing then ask_unit "dup2" [| fd; target; bit (cloexec = Some true) |]

let set_mode name call fd on = ignore (check name "" (attempt call [| fd; bit on |] [||]))
let set_nonblock fd = set_mode "set_nonblock" "set_nonblock" fd true
let clear_nonblock fd = set_mode "clear_nonblock" "set_nonblock" fd false
let set_close_on_exec fd = set_mode "set_close_on_exec" "set_close_on_exec" fd true

(* OCaml too blames set_close_on_exec. *)
let clear_close_on_exec fd = set_mode "set_close_on_exec" "set_close_on_exec" fd false

let isatty fd =
  let reply = attempt "isatty" [| fd |] [||] in
  reply.code = 0 && reply.numbers.(0) <> 0

(* Positions, sizes and status *)

type seek_command = SEEK_SET | SEEK_CUR | SEEK_END

let lseek fd offset (whence : seek_command) = ask_number "lseek" [| fd; offset; position whence |]

let truncate path size =
  Omlvm_hooks.before_open.current path;
  change "truncate" path [| size |]

let ftruncate fd size =
  if size < 0 then fail EINVAL "ftruncate" "";
  if_mapped Omlvm_mapping.write_back fd;
  ask_unit "ftruncate" [| fd; size |]

type file_kind = S_REG | S_DIR | S_CHR | S_BLK | S_LNK | S_FIFO | S_SOCK

type stats = {
  st_dev : int;
  st_ino : int;
  st_kind : file_kind;
  st_perm : file_perm;
  st_nlink : int;
  st_uid : int;
  st_gid : int;
  st_rdev : int;
  st_size : int;
  st_atime : float;
  st_mtime : float;
  st_ctime : float;
}

let stats_of { numbers = n; _ } =
  {
    st_dev = n.(0); st_ino = n.(1); st_kind = constructor_at n.(2); st_perm = n.(3);
    st_nlink = n.(4); st_uid = n.(5); st_gid = n.(6); st_rdev = n.(7); st_size = n.(8);
    st_atime = moment_at n 9; st_mtime = moment_at n 11; st_ctime = moment_at n 13;
  }

let stat path = stats_of (ask_about "stat" path [||])
let lstat path = stats_of (ask_about "lstat" path [||])
let fstat fd = stats_of (ask "fstat" [| fd |])

module LargeFile = struct
  let narrow n = Int64.to_int (Int64.max (Int64.of_int min_int) (Int64.min n (Int64.of_int max_int)))
  let lseek fd offset whence = Int64.of_int (lseek fd (narrow offset) whence)
  let truncate path size = truncate path (narrow size)
  let ftruncate fd size = ftruncate fd (narrow size)

  type narrow_stats = stats

  type stats = {
    st_dev : int;
    st_ino : int;
    st_kind : file_kind;
    st_perm : file_perm;
    st_nlink : int;
    st_uid : int;
    st_gid : int;
    st_rdev : int;
    st_size : int64;
    st_atime : float;
    st_mtime : float;
    st_ctime : float;
  }

  let widen (s : narrow_stats) : stats =
    {
      st_dev = s.st_dev; st_ino = s.st_ino; st_kind = s.st_kind; st_perm = s.st_perm;
      st_nlink = s.st_nlink; st_uid = s.st_uid; st_gid = s.st_gid; st_rdev = s.st_rdev;
      st_size = Int64.of_int s.st_size;
      st_atime = s.st_atime; st_mtime = s.st_mtime; st_ctime = s.st_ctime;
    }

  let stat path = widen (stat path)
  let lstat path = widen (lstat path)
  let fstat fd = widen (fstat fd)
end

(* Mapped files *)

let mapped_file fd (status : stats) : Omlvm_mapping.file =
  let at place transfer =
    let own_place = lseek fd 0 SEEK_CUR in
    ignore (lseek fd place SEEK_SET);
    Fun.protect transfer ~finally:(fun () -> ignore (lseek fd own_place SEEK_SET))
  in
  let rec read_all buffer pos len total =
    let count = if total < len then read fd buffer (pos + total) (len - total) else 0 in
    if count = 0 then total else read_all buffer pos len (total + count)
  in
  {
    identity = (status.st_dev, status.st_ino);
    read = (fun place buffer pos len -> at place (fun () -> read_all buffer pos len 0));
    write = (fun place buffer pos len -> at place (fun () -> ignore (write fd buffer pos len)));
    close = (fun () -> close fd);
  }

(* The data of a mapping, and where it starts in that. The file grows if it is too short. *)
let map_bytes fd (status : stats) ~shared place size =
  let refuse error = fail error "map_file" "" in
  let mode = (check "map_file" "" (attempt "access_mode" [| fd |] [||])).numbers in
  let reads = mode.(0) <> 0 and writes = mode.(1) <> 0 and appends = mode.(2) <> 0 in
  if size > 0 && status.st_kind <> S_REG then refuse ENODEV;
  if size > 0 && shared && appends then refuse EINVAL;
  if status.st_kind = S_REG && status.st_size < place + size then begin
    if not writes then refuse EBADF;
    ignore (check "map_file" "" (attempt "ftruncate" [| fd; place + size |] [||]))
  end;
  if size = 0 then (Bytes.empty, 0)
  else if not reads || (shared && not writes) then refuse EACCES
  else if shared then
    let identify path = identity_in (attempt "stat" [||] [| path |]) in
    Omlvm_mapping.share ~identify (mapped_file (dup ~cloexec:true fd) status) place size
  else (Omlvm_mapping.copy (mapped_file fd status) place size, 0)

let map_file (type c) fd ?(pos = 0L) (kind : (_, _) Bigarray.kind) (layout : c Bigarray.layout) shared dims =
  let kind : Omlvm_bigarray.kind = Obj.magic kind and dims = Array.copy dims in
  let rank = Array.length dims and place = LargeFile.narrow pos in
  if rank < 1 || rank > Omlvm_bigarray.max_dims then invalid_arg "Unix.map_file: bad number of dimensions";
  let slowest = match layout with C_layout -> 0 | Fortran_layout -> rank - 1 in
  let fits_to_file = dims.(slowest) = -1 in
  if fits_to_file then dims.(slowest) <- 1;
  if Array.exists (fun n -> n < 0) dims then invalid_arg "Unix.map_file: negative dimension";
  let status = stats_of (check "map_file" "" (attempt "fstat" [| fd |] [||])) in
  if place < 0 then fail EOVERFLOW "map_file" "";
  if fits_to_file then begin
    let rest = status.st_size - place and slice_size = Omlvm_bigarray.size_of kind dims in
    if rest < 0 then failwith "Unix.map_file: file position exceeds file size";
    if slice_size = 0 || rest mod slice_size <> 0 then
      failwith "Unix.map_file: file size doesn't match array dimensions";
    dims.(slowest) <- rest / slice_size
  end;
  let size = Omlvm_bigarray.size_of kind dims in
  if place > max_int - size then fail EOVERFLOW "map_file" "";
  Omlvm_mapping.write_back (status.st_dev, status.st_ino);
  let data, start = map_bytes fd status ~shared place size in
  Obj.magic (Omlvm_bigarray.view data start kind (position layout) dims)

(* Channels *)

(* The record that Stdlib hides behind in_channel and out_channel. *)
type channel = {
  mutable descriptor : int;
  mutable buffer : bytes;
  mutable next : int;
  mutable stop : int;
  mutable offset : int;
  mutable buffered : bool;
}

external as_in_channel : channel -> in_channel = "%identity"
external as_out_channel : channel -> out_channel = "%identity"
external of_in_channel : in_channel -> channel = "%identity"
external of_out_channel : out_channel -> channel = "%identity"

(* In host.socketOptions, and in the system's numbering of socket types. *)
let socket_type_option = 13
let stream_socket = 1

(* A channel needs a stream of bytes, which a directory or a datagram socket is not. *)
let channel_of_descr name fd =
  let is_stream =
    match (stats_of (check name "" (attempt "fstat" [| fd |] [||]))).st_kind with
    | S_REG | S_CHR | S_FIFO -> true
    | S_SOCK -> (attempt "getsockopt" [| fd; socket_type_option |] [||]).numbers = [| stream_socket |]
    | S_DIR | S_BLK | S_LNK -> false
  in
  if not is_stream then fail EINVAL name "";
  let offset = try lseek fd 0 SEEK_CUR with Unix_error _ -> -1 in
  { descriptor = fd; buffer = Bytes.empty; next = 0; stop = 0; offset; buffered = true }

let in_channel_of_descr fd = as_in_channel (channel_of_descr "in_channel_of_descr" fd)
let out_channel_of_descr fd = as_out_channel (channel_of_descr "out_channel_of_descr" fd)

let descr_of_channel channel =
  if channel.descriptor < 0 then raise (Sys_error (error_message EBADF));
  channel.descriptor

let descr_of_in_channel ic = descr_of_channel (of_in_channel ic)
let descr_of_out_channel oc = descr_of_channel (of_out_channel oc)

(* Names, permissions and links *)

let change_two name call numbers first second ~blamed =
  check_path name first;
  check_path name second;
  ignore (check name blamed (attempt call numbers [| first; second |]))

let unlink path = change "unlink" path [||]
let rename path new_path = change_two "rename" "rename" [||] path new_path ~blamed:path

let link ?follow path new_path =
  match follow with
  | None -> change_two "link" "link" [||] path new_path ~blamed:new_path
  | Some follow -> change_two "link" "linkat" [| bit follow |] path new_path ~blamed:new_path

let symlink ?to_dir:_ target path = change_two "symlink" "symlink" [||] target path ~blamed:path
let has_symlink () = true
let readlink path = (ask_about "readlink" path [||]).texts.(0)
let realpath path = (ask_about "realpath" path [||]).texts.(0)

type access_permission = R_OK | W_OK | X_OK | F_OK

let chmod path permissions = change "chmod" path [| permissions |]
let fchmod fd permissions = ask_unit "fchmod" [| fd; permissions |]
let chown path user group = change "chown" path [| user; group |]
let fchown fd user group = ask_unit "fchown" [| fd; user; group |]
let umask mask = ask_number "umask" [| mask |]
let access path (wanted : access_permission list) = change "access" path [| set_of wanted |]

let utimes path accessed modified =
  let whole time = int_of_float (floor time) in
  let fraction time = 1000 * int_of_float ((time -. floor time) *. 1e6) in
  let means_now = accessed = 0. && modified = 0. in
  change "utimes" path [| bit means_now; whole accessed; fraction accessed; whole modified; fraction modified |]

(* Directories *)

let mkdir path permissions = change "mkdir" path [| permissions |]
let rmdir path = change "rmdir" path [||]
let chdir path = change "chdir" path [||]
let getcwd () = (ask "getcwd" [||]).texts.(0)
let chroot path = change "chroot" path [||]

type dir_handle = {
  directory : file_descr;
  mutable is_open : bool;
  mutable unread : string list option; (* None until the directory is listed *)
}

let opendir path = { directory = (ask_about "opendir" path [||]).numbers.(0); is_open = true; unread = None }
let check_open name handle = if not handle.is_open then fail EBADF name ""

let rec readdir handle =
  check_open "readdir" handle;
  match handle.unread with
  | Some [] -> raise End_of_file
  | Some (name :: rest) ->
    handle.unread <- Some rest;
    name
  | None ->
    handle.unread <- Some (Array.to_list (attempt "list" [| handle.directory |] [||]).texts);
    readdir handle

let rewinddir handle =
  check_open "rewinddir" handle;
  handle.unread <- None

let closedir handle =
  check_open "closedir" handle;
  handle.is_open <- false;
  close_quietly handle.directory

(* Waiting and locking *)

let select readers writers urgent timeout =
  let watches event fds = Array.of_list (List.concat_map (fun fd -> [ fd; event ]) fds) in
  let timeout = if timeout < 0. then -1 else nanoseconds timeout in
  let numbers = Array.concat [ [| timeout |]; watches 0 readers; watches 1 writers; watches 2 urgent ] in
  let { numbers = ready; _ } = ask "select" numbers in
  (* OCaml gives each list back in reverse. *)
  let those_ready first fds = List.rev (List.filteri (fun i _ -> ready.(first + i) <> 0) fds) in
  let first_writer = List.length readers in
  let first_urgent = first_writer + List.length writers in
  (those_ready 0 readers, those_ready first_writer writers, those_ready first_urgent urgent)

type lock_command = F_ULOCK | F_LOCK | F_TLOCK | F_TEST | F_RLOCK | F_TRLOCK

let lockf fd (command : lock_command) len = ask_unit "lockf" [| fd; position command; len |]

(* Processes *)

type process_status = WEXITED of int | WSIGNALED of int | WSTOPPED of int

type wait_flag = WNOHANG | WUNTRACED

external _exit : int -> 'a = "unix_exit"

let fork () = not_implemented "fork"
let getpid () = ask_number "getpid" [||]
let getppid () = ask_number "getppid" [||]
let nice change = ask_number "nice" [| change |]
let setsid () = ask_number "setsid" [||]

let wait_as name (flags : wait_flag list) pid =
  let { numbers = n; _ } = check name "" (attempt "waitpid" [| pid; set_of flags |] [||]) in
  (n.(0), match n.(1) with 0 -> WEXITED n.(2) | 1 -> WSIGNALED n.(2) | _ -> WSTOPPED n.(2))

let wait () = wait_as "wait" [] (-1)
let waitpid flags pid = wait_as "waitpid" flags pid
let rec await_end pid = try snd (waitpid [] pid) with Unix_error (EINTR, _, _) -> await_end pid

let spawn name ~searches program arguments variables input output errors =
  check_path name program;
  if Array.exists has_nul arguments || Array.exists has_nul variables then fail EINVAL name "";
  Omlvm_mapping.write_back_all ();
  let numbers = [| input; output; errors; bit searches; Array.length arguments |] in
  let texts = Array.concat [ [| program |]; arguments; variables ] in
  (check name program (attempt "spawn" numbers texts)).numbers.(0)

let create_process_env program arguments variables input output errors =
  spawn "create_process" ~searches:true program arguments variables input output errors

let create_process program arguments input output errors =
  create_process_env program arguments (environment ()) input output errors

let shell = "/bin/sh"
let shell_arguments command = [| shell; "-c"; command |]
let system command = await_end (create_process shell (shell_arguments command) stdin stdout stderr)

(* The process may hold other machines, so it is never replaced. *)
let exec name ~searches program arguments variables =
  match await_end (spawn name ~searches program arguments variables stdin stdout stderr) with
  | WEXITED status -> _exit status
  | WSIGNALED signal | WSTOPPED signal -> _exit (128 + ask_number "system_signal" [| signal |])

let execv program arguments = exec "execv" ~searches:false program arguments (environment ())
let execve program arguments variables = exec "execve" ~searches:false program arguments variables
let execvp program arguments = exec "execvp" ~searches:true program arguments (environment ())
let execvpe program arguments variables = exec "execvpe" ~searches:true program arguments variables

(* Pipes to processes *)

let pipe ?(cloexec = false) () =
  let { numbers = ends; _ } = ask "pipe" [| bit cloexec |] in
  (ends.(0), ends.(1))

let mkfifo path permissions = change "mkfifo" path [| permissions |]

(* Starts a program with a pipe for each standard stream in [piped]. Returns the process, and our
   end of each stream. *)
let start_piped piped program arguments variables =
  let ours = [| stdin; stdout; stderr |] and theirs = [| stdin; stdout; stderr |] in
  let made = ref [] in
  let connect stream =
    let exit, entrance = pipe ~cloexec:true () in
    ours.(stream) <- (if stream = stdin then entrance else exit);
    theirs.(stream) <- (if stream = stdin then exit else entrance);
    made := stream :: !made
  in
  let close_ends ends = List.iter (fun stream -> close_quietly ends.(stream)) !made in
  match
    List.iter connect piped;
    create_process_env program arguments variables theirs.(stdin) theirs.(stdout) theirs.(stderr)
  with
  | pid ->
    close_ends theirs;
    (pid, ours)
  | exception failure ->
    close_ends theirs;
    close_ends ours;
    raise failure

(* The processes that are open, each with its channels. *)
let open_processes : (channel list * int) list ref = ref []

let remember pid channels = open_processes := (channels, pid) :: !open_processes
let is_process_of channels (its_channels, _) = List.equal ( == ) channels its_channels

let pid_of name channels =
  match List.find_opt (is_process_of channels) !open_processes with
  | Some (_, pid) -> pid
  | None -> fail EBADF name ""

let finish name channels close_channels =
  let pid = pid_of name channels in
  open_processes := List.filter (fun entry -> not (is_process_of channels entry)) !open_processes;
  close_channels ();
  await_end pid

let of_two (ic, oc) = [ of_in_channel ic; of_out_channel oc ]
let of_three (ic, oc, errors) = [ of_in_channel ic; of_out_channel oc; of_in_channel errors ]

let open_process_args_in program arguments =
  let pid, ends = start_piped [ stdout ] program arguments (environment ()) in
  let ic = in_channel_of_descr ends.(stdout) in
  remember pid [ of_in_channel ic ];
  ic

let open_process_args_out program arguments =
  let pid, ends = start_piped [ stdin ] program arguments (environment ()) in
  let oc = out_channel_of_descr ends.(stdin) in
  remember pid [ of_out_channel oc ];
  oc

let open_process_args program arguments =
  let pid, ends = start_piped [ stdout; stdin ] program arguments (environment ()) in
  let channels = (in_channel_of_descr ends.(stdout), out_channel_of_descr ends.(stdin)) in
  remember pid (of_two channels);
  channels

let open_process_args_full program arguments variables =
  let pid, ends = start_piped [ stdout; stdin; stderr ] program arguments variables in
  let channels =
    (in_channel_of_descr ends.(stdout), out_channel_of_descr ends.(stdin), in_channel_of_descr ends.(stderr))
  in
  remember pid (of_three channels);
  channels

let open_process_in command = open_process_args_in shell (shell_arguments command)
let open_process_out command = open_process_args_out shell (shell_arguments command)
let open_process command = open_process_args shell (shell_arguments command)
let open_process_full command variables = open_process_args_full shell (shell_arguments command) variables
let process_in_pid ic = pid_of "process_in_pid" [ of_in_channel ic ]
let process_out_pid oc = pid_of "process_out_pid" [ of_out_channel oc ]
let process_pid channels = pid_of "process_pid" (of_two channels)
let process_full_pid channels = pid_of "process_full_pid" (of_three channels)
let close_process_in ic = finish "close_process_in" [ of_in_channel ic ] (fun () -> close_in ic)
let close_process_out oc = finish "close_process_out" [ of_out_channel oc ] (fun () -> close_out_noerr oc)

let close_process ((ic, oc) as channels) =
  finish "close_process" (of_two channels) (fun () -> close_in ic; close_out_noerr oc)

let close_process_full ((ic, oc, errors) as channels) =
  finish "close_process_full" (of_three channels) (fun () -> close_in ic; close_out_noerr oc; close_in errors)

(* Signals *)

let kill pid signal =
  let is_own = (attempt "getpid" [||] [||]).numbers = [| pid |] in
  if not (is_own && Omlvm_signal.send_to_self signal) then ask_unit "kill" [| pid; signal |]

type sigprocmask_command = SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK

let sigprocmask (command : sigprocmask_command) signals = Omlvm_signal.mask (position command) signals
let sigpending = Omlvm_signal.pending
let sigsuspend = Omlvm_signal.suspend
let pause = Omlvm_signal.pause

type interval_timer = ITIMER_REAL | ITIMER_VIRTUAL | ITIMER_PROF
type interval_timer_status = { it_interval : float; it_value : float }

let getitimer (timer : interval_timer) =
  let it_interval, it_value = Omlvm_signal.timer (position timer) in
  { it_interval; it_value }

let replace_timer name timer { it_interval = interval; it_value = value } =
  if not (interval >= 0. && value >= 0.) then fail EINVAL name "";
  let previous = getitimer timer in
  if not (Omlvm_signal.set_timer (position timer) ~interval ~value) then fail EACCES name "";
  previous

let setitimer timer status = replace_timer "setitimer" timer status

(* An alarm that is still to come has at least a second left. *)
let alarm delay =
  let previous = replace_timer "alarm" ITIMER_REAL { it_interval = 0.; it_value = float_of_int delay } in
  if previous.it_value = 0. then 0 else Int.max 1 (int_of_float (Float.round previous.it_value))

(* Time *)

type process_times = {
  tms_utime : float;
  tms_stime : float;
  tms_cutime : float;
  tms_cstime : float;
}

type tm = {
  tm_sec : int;
  tm_min : int;
  tm_hour : int;
  tm_mday : int;
  tm_mon : int;
  tm_year : int;
  tm_wday : int;
  tm_yday : int;
  tm_isdst : bool;
}

let time () = float_of_int (ask_number "time" [||])

let gettimeofday () =
  let { numbers = now; _ } = ask "time" [||] in
  float_of_int now.(0) +. (float_of_int (now.(1) / 1000) /. 1e6)

let times () =
  let { numbers = n; _ } = ask "times" [||] in
  { tms_utime = seconds n.(0); tms_stime = seconds n.(1); tms_cutime = seconds n.(2); tms_cstime = seconds n.(3) }

(* A signal's handler runs, and the sleep goes on. *)
let rec sleep_for duration =
  let left = ask_number "sleep" [| duration |] in
  if left > 0 then sleep_for left

let sleepf duration = if duration > 0. then sleep_for (nanoseconds duration)
let sleep duration = sleepf (float_of_int duration)
let seconds_per_day = 86_400

(* C keeps the year in 32 bits. *)
let is_in_calendar time = -67768040609740800. <= time && time < 67768036191676800.

let break_down time ~is_summer =
  let day = Omlvm_calendar.floor_div time seconds_per_day in
  let second = time - (day * seconds_per_day) in
  let year, month, day_of_month = Omlvm_calendar.date_of_day day in
  let since_sunday = day + 4 in
  {
    tm_sec = second mod 60; tm_min = second / 60 mod 60; tm_hour = second / 3600;
    tm_mday = day_of_month; tm_mon = month; tm_year = year - 1900;
    tm_wday = since_sunday - (7 * Omlvm_calendar.floor_div since_sunday 7);
    tm_yday = day - Omlvm_calendar.day_of_date ~year ~month:0 ~day:1;
    tm_isdst = is_summer;
  }

let gmtime time =
  if not (is_in_calendar time) then fail EINVAL "gmtime" "";
  break_down (int_of_float time) ~is_summer:false

let zone_at time =
  let { numbers = zone; _ } = ask "zone" [| time |] in
  (zone.(0), zone.(1) <> 0)

let break_down_locally time =
  let offset, is_summer = zone_at time in
  break_down (time + offset) ~is_summer

let localtime time =
  if not (is_in_calendar time) then fail EINVAL "localtime" "";
  break_down_locally (int_of_float time)

(* The offset to subtract depends on the result, so try those of the day before and the day after.
   Where the clocks go back both fit, and where they go forward neither does: the earlier offset
   serves in both cases. *)
let mktime tm =
  let day = Omlvm_calendar.day_of_date ~year:(tm.tm_year + 1900) ~month:tm.tm_mon ~day:tm.tm_mday in
  let local = (day * seconds_per_day) + (tm.tm_hour * 3600) + (tm.tm_min * 60) + tm.tm_sec in
  if not (is_in_calendar (float_of_int local)) then fail ERANGE "mktime" "";
  let offset_at time = fst (zone_at time) in
  let fits offset = offset_at (local - offset) = offset in
  let earlier = offset_at (local - seconds_per_day) and later = offset_at (local + seconds_per_day) in
  let time = local - if fits later && not (fits earlier) then later else earlier in
  (float_of_int time, break_down_locally time)

(* The databases in /etc *)

type database = Users | Groups | Hosts | Protocols | Services

(* Returns the fields of each line. *)
let entries name database =
  let words line =
    let uncommented = List.hd (String.split_on_char '#' line) in
    let spaced = String.map (fun c -> if c = '\t' then ' ' else c) uncommented in
    List.filter (( <> ) "") (String.split_on_char ' ' spaced)
  in
  let fields = match database with Users | Groups -> String.split_on_char ':' | _ -> words in
  let text = (check name "" (attempt "database" [| position database |] [||])).texts.(0) in
  List.map fields (String.split_on_char '\n' text)

(* [parse] gives None for a line that is no entry. *)
let look_up name database parse is_wanted = List.find is_wanted (List.filter_map parse (entries name database))
let ( let* ) = Option.bind

(* Users and groups *)

let getuid () = ask_number "getuid" [||]
let geteuid () = ask_number "geteuid" [||]
let setuid user = ask_unit "setuid" [| user |]
let getgid () = ask_number "getgid" [||]
let getegid () = ask_number "getegid" [||]
let setgid group = ask_unit "setgid" [| group |]
let getgroups () = (ask "getgroups" [||]).numbers
let setgroups groups = ask_unit "setgroups" groups

type passwd_entry = {
  pw_name : string;
  pw_passwd : string;
  pw_uid : int;
  pw_gid : int;
  pw_gecos : string;
  pw_dir : string;
  pw_shell : string;
}

type group_entry = { gr_name : string; gr_passwd : string; gr_gid : int; gr_mem : string array }

let parse_user = function
  | [ pw_name; pw_passwd; user; group; pw_gecos; pw_dir; pw_shell ] ->
    let* pw_uid = int_of_string_opt user in
    let* pw_gid = int_of_string_opt group in
    Some { pw_name; pw_passwd; pw_uid; pw_gid; pw_gecos; pw_dir; pw_shell }
  | _ -> None

let parse_group = function
  | [ gr_name; gr_passwd; group; members ] ->
    let* gr_gid = int_of_string_opt group in
    let members = if members = "" then [] else String.split_on_char ',' members in
    Some { gr_name; gr_passwd; gr_gid; gr_mem = Array.of_list members }
  | _ -> None

let getpwnam name = look_up "getpwnam" Users parse_user (fun user -> user.pw_name = name)
let getpwuid id = look_up "getpwuid" Users parse_user (fun user -> user.pw_uid = id)
let getgrnam name = look_up "getgrnam" Groups parse_group (fun group -> group.gr_name = name)
let getgrgid id = look_up "getgrgid" Groups parse_group (fun group -> group.gr_gid = id)
let getlogin () = try (getpwuid (getuid ())).pw_name with Not_found -> fail ENOENT "getlogin" ""

let initgroups user group =
  let id_if_member entry = if entry.gr_gid <> group && Array.mem user entry.gr_mem then Some entry.gr_gid else None in
  let others = List.filter_map id_if_member (List.filter_map parse_group (entries "initgroups" Groups)) in
  ignore (check "initgroups" "" (attempt "setgroups" (Array.of_list (group :: others)) [||]))

(* Internet addresses *)

type inet_addr = string (* of 4 or 16 bytes *)

let parse_address text =
  let reply = attempt "parse_address" [||] [| text |] in
  if reply.code = 0 then Some reply.texts.(0) else None

let inet_addr_of_string text =
  match parse_address text with Some address -> address | None -> failwith "inet_addr_of_string"

let string_of_inet_addr address = (check "string_of_inet_addr" "" (attempt "format_address" [||] [| address |])).texts.(0)
let inet_addr_any = "\000\000\000\000"
let inet_addr_loopback = "\127\000\000\001"
let inet6_addr_any = String.make 16 '\000'
let inet6_addr_loopback = String.make 15 '\000' ^ "\001"
let is_inet6_addr address = String.length address = 16

(* Sockets *)

type socket_domain = PF_UNIX | PF_INET | PF_INET6
type socket_type = SOCK_STREAM | SOCK_DGRAM | SOCK_RAW | SOCK_SEQPACKET
type sockaddr = ADDR_UNIX of string | ADDR_INET of inet_addr * int

let domain_of_address address = if is_inet6_addr address then PF_INET6 else PF_INET
let domain_of_sockaddr = function ADDR_UNIX _ -> PF_UNIX | ADDR_INET (address, _) -> domain_of_address address

(* The host takes an address as a number and a text. *)
let number_of_address = function ADDR_UNIX _ -> -1 | ADDR_INET (_, port) -> port land 0xffff
let text_of_address = function ADDR_UNIX text | ADDR_INET (text, _) -> text

(* An address comes last among a reply's numbers. *)
let address_in { numbers; texts; _ } =
  let port = numbers.(Array.length numbers - 1) in
  if port < 0 then ADDR_UNIX texts.(0) else ADDR_INET (texts.(0), port)

(* A zero byte may only start a name, which makes it abstract. *)
let check_address = function
  | ADDR_UNIX path when has_nul path && path.[0] <> '\000' -> fail ENOENT "" path
  | _ -> ()

let use_address name fd address =
  check_address address;
  let reply = attempt name [| fd; number_of_address address |] [| text_of_address address |] in
  if reply.code = code_of_error ENAMETOOLONG then fail ENAMETOOLONG "" (text_of_address address);
  ignore (check name "" reply)

let socket ?(cloexec = false) (domain : socket_domain) (kind : socket_type) protocol =
  ask_number "socket" [| position domain; position kind; protocol; bit cloexec |]

let socketpair ?(cloexec = false) (domain : socket_domain) (kind : socket_type) protocol =
  let { numbers = ends; _ } = ask "socketpair" [| position domain; position kind; protocol; bit cloexec |] in
  (ends.(0), ends.(1))

let accept ?(cloexec = false) fd =
  let reply = ask "accept" [| fd; bit cloexec |] in
  (reply.numbers.(0), address_in reply)

let bind fd address = use_address "bind" fd address
let connect fd address = use_address "connect" fd address
let listen fd backlog = ask_unit "listen" [| fd; backlog |]

type shutdown_command = SHUTDOWN_RECEIVE | SHUTDOWN_SEND | SHUTDOWN_ALL

let shutdown fd (command : shutdown_command) = ask_unit "shutdown" [| fd; position command |]
let getsockname fd = address_in (ask "getsockname" [| fd |])
let getpeername fd = address_in (ask "getpeername" [| fd |])

type msg_flag = MSG_OOB | MSG_DONTROUTE | MSG_PEEK

let recv fd buffer pos len (flags : msg_flag list) =
  (transfer "recv" "receive" [| fd; set_of flags |] [||] buffer pos len).numbers.(0)

let recvfrom fd buffer pos len (flags : msg_flag list) =
  let reply = transfer "recvfrom" "receive" [| fd; set_of flags |] [||] buffer pos len in
  (reply.numbers.(0), address_in reply)

let send fd buffer pos len (flags : msg_flag list) =
  (transfer "send" "send" [| fd; set_of flags |] [||] buffer pos len).numbers.(0)

let sendto fd buffer pos len (flags : msg_flag list) address =
  check_address address;
  let numbers = [| fd; set_of flags; number_of_address address |] in
  (transfer "sendto" "send" numbers [| text_of_address address |] buffer pos len).numbers.(0)

let send_substring fd text pos len flags = send fd (Bytes.unsafe_of_string text) pos len flags
let sendto_substring fd text pos len flags address = sendto fd (Bytes.unsafe_of_string text) pos len flags address

let open_connection address =
  let fd = socket ~cloexec:true (domain_of_sockaddr address) SOCK_STREAM 0 in
  match connect fd address with
  | () -> (in_channel_of_descr fd, out_channel_of_descr fd)
  | exception failure ->
    close_quietly fd;
    raise failure

let shutdown_connection ic = shutdown (descr_of_in_channel ic) SHUTDOWN_SEND
let establish_server _ _ = not_implemented "establish_server"

(* Options of sockets *)

type socket_bool_option =
  | SO_DEBUG | SO_BROADCAST | SO_REUSEADDR | SO_KEEPALIVE | SO_DONTROUTE | SO_OOBINLINE
  | SO_ACCEPTCONN | TCP_NODELAY | IPV6_ONLY | SO_REUSEPORT

type socket_int_option = SO_SNDBUF | SO_RCVBUF | SO_ERROR | SO_TYPE | SO_RCVLOWAT | SO_SNDLOWAT

type socket_optint_option = SO_LINGER
type socket_float_option = SO_RCVTIMEO | SO_SNDTIMEO

(* The host numbers all options in one sequence. *)
let bool_option (option : socket_bool_option) = position option
let int_option (option : socket_int_option) = bool_option SO_REUSEPORT + 1 + position option
let optint_option SO_LINGER = int_option SO_SNDLOWAT + 1
let float_option (option : socket_float_option) = optint_option SO_LINGER + 1 + position option
let error_option = float_option SO_SNDTIMEO + 1
let get_option name fd option = (check name "" (attempt "getsockopt" [| fd; option |] [||])).numbers.(0)
let set_option name fd option value = ignore (check name "" (attempt "setsockopt" [| fd; option; value |] [||]))
let getsockopt fd option = get_option "getsockopt" fd (bool_option option) <> 0
let setsockopt fd option on = set_option "setsockopt" fd (bool_option option) (bit on)
let getsockopt_int fd option = get_option "getsockopt_int" fd (int_option option)
let setsockopt_int fd option value = set_option "setsockopt_int" fd (int_option option) value

let getsockopt_optint fd option =
  let value = get_option "getsockopt_optint" fd (optint_option option) in
  if value < 0 then None else Some value

let setsockopt_optint fd option value =
  set_option "setsockopt_optint" fd (optint_option option) (Option.value value ~default:(-1))

let getsockopt_float fd option = seconds (get_option "getsockopt_float" fd (float_option option))
let setsockopt_float fd option value = set_option "setsockopt_float" fd (float_option option) (nanoseconds value)

let getsockopt_error fd =
  let code = get_option "getsockopt_error" fd error_option in
  if code = 0 then None else Some (error_of_code code)

(* Hosts, protocols and services *)

type host_entry = {
  h_name : string;
  h_aliases : string array;
  h_addrtype : socket_domain;
  h_addr_list : inet_addr array;
}

type protocol_entry = { p_name : string; p_aliases : string array; p_proto : int }
type service_entry = { s_name : string; s_aliases : string array; s_port : int; s_proto : string }

let gethostname () = (ask "gethostname" [||]).texts.(0)

let parse_protocol = function
  | p_name :: number :: aliases ->
    let* p_proto = int_of_string_opt number in
    Some { p_name; p_aliases = Array.of_list aliases; p_proto }
  | _ -> None

let getprotobyname name =
  look_up "getprotobyname" Protocols parse_protocol (fun p -> p.p_name = name || Array.mem name p.p_aliases)

let getprotobynumber number = look_up "getprotobynumber" Protocols parse_protocol (fun p -> p.p_proto = number)

let parse_service = function
  | s_name :: port_and_protocol :: aliases -> (
    match String.split_on_char '/' port_and_protocol with
    | [ port; s_proto ] ->
      let* s_port = int_of_string_opt port in
      Some { s_name; s_aliases = Array.of_list aliases; s_port; s_proto }
    | _ -> None)
  | _ -> None

let find_service name protocol is_wanted =
  look_up name Services parse_service (fun service -> service.s_proto = protocol && is_wanted service)

let getservbyname name protocol =
  find_service "getservbyname" protocol (fun s -> s.s_name = name || Array.mem name s.s_aliases)

let getservbyport port protocol = find_service "getservbyport" protocol (fun s -> s.s_port = port)

let host_entry name aliases addresses =
  { h_name = name; h_aliases = Array.of_list aliases; h_addrtype = domain_of_address (List.hd addresses);
    h_addr_list = Array.of_list addresses }

(* Returns the address, the name and the aliases on each line of /etc/hosts. *)
let known_hosts caller =
  let parse = function
    | address :: name :: aliases -> Option.map (fun address -> (address, name, aliases)) (parse_address address)
    | _ -> None
  in
  List.filter_map parse (entries caller Hosts)

let resolve caller call question = Array.to_list (check caller "" (attempt call [||] [| question |])).texts

(* Returns a host's own name, its aliases and the addresses that [is_wanted] accepts. *)
let find_host caller name is_wanted =
  let is_name other = String.lowercase_ascii other = String.lowercase_ascii name in
  let matches (address, own_name, aliases) = is_wanted address && List.exists is_name (own_name :: aliases) in
  match parse_address name with
  | Some address -> (name, [], List.filter is_wanted [ address ])
  | None -> (
    match List.filter matches (known_hosts caller) with
    | [] -> (name, [], List.filter is_wanted (resolve caller "host_addresses" name))
    | (_, own_name, aliases) :: _ as lines -> (own_name, aliases, List.map (fun (address, _, _) -> address) lines))

let gethostbyname name =
  match find_host "gethostbyname" name (fun address -> not (is_inet6_addr address)) with
  | _, _, [] -> raise Not_found
  | own_name, aliases, addresses -> host_entry own_name aliases addresses

let gethostbyaddr address =
  match List.find_opt (fun (known, _, _) -> known = address) (known_hosts "gethostbyaddr") with
  | Some (_, name, aliases) -> host_entry name aliases [ address ]
  | None -> (
    match resolve "gethostbyaddr" "host_names" address with
    | [] -> raise Not_found
    | name :: aliases -> host_entry name aliases [ address ])

type addr_info = {
  ai_family : socket_domain;
  ai_socktype : socket_type;
  ai_protocol : int;
  ai_addr : sockaddr;
  ai_canonname : string;
}

type getaddrinfo_option =
  | AI_FAMILY of socket_domain | AI_SOCKTYPE of socket_type | AI_PROTOCOL of int | AI_NUMERICHOST
  | AI_CANONNAME | AI_PASSIVE

let is_digits text = text <> "" && String.for_all (fun c -> '0' <= c && c <= '9') text

(* Returns the type, protocol and port of each kind of socket that the options allow and that has
   the service. *)
let transports service options =
  let transport (kind, protocol, protocol_name) =
    let allows = function
      | AI_SOCKTYPE wanted -> wanted = kind
      | AI_PROTOCOL wanted -> wanted = 0 || wanted = protocol
      | _ -> true
    in
    let* port =
      if not (List.for_all allows options) then None
      else if service = "" then Some 0
      else if is_digits service then int_of_string_opt service
      else try Some (getservbyname service protocol_name).s_port with Not_found -> None
    in
    Some (kind, protocol, port land 0xffff)
  in
  List.filter_map transport [ (SOCK_STREAM, 6, "tcp"); (SOCK_DGRAM, 17, "udp"); (SOCK_RAW, 0, "") ]

let getaddrinfo node service options =
  let is_wanted address = List.for_all (function AI_FAMILY domain -> domain = domain_of_address address | _ -> true) options in
  let own_name, _, addresses =
    if node = "" && service = "" then ("", [], [])
    else if node = "" && List.mem AI_PASSIVE options then ("", [], [ inet_addr_any; inet6_addr_any ])
    else if node = "" then ("", [], [ inet6_addr_loopback; inet_addr_loopback ])
    else if List.mem AI_NUMERICHOST options && parse_address node = None then ("", [], [])
    else find_host "getaddrinfo" node is_wanted
  in
  let transports = transports service options in
  let infos_of address =
    let info (ai_socktype, ai_protocol, port) =
      { ai_family = domain_of_address address; ai_socktype; ai_protocol; ai_addr = ADDR_INET (address, port);
        ai_canonname = "" }
    in
    List.map info transports
  in
  match List.concat_map infos_of (List.filter is_wanted addresses) with
  | first :: rest when List.mem AI_CANONNAME options -> { first with ai_canonname = own_name } :: rest
  | infos -> infos

type name_info = { ni_hostname : string; ni_service : string }
type getnameinfo_option = NI_NOFQDN | NI_NUMERICHOST | NI_NAMEREQD | NI_NUMERICSERV | NI_DGRAM

let getnameinfo address options =
  let has option = List.mem option options in
  match address with
  | ADDR_UNIX path -> { ni_hostname = (if has NI_NUMERICHOST then "localhost" else gethostname ()); ni_service = path }
  | ADDR_INET (address, port) ->
    let ni_hostname =
      try if has NI_NUMERICHOST then raise Not_found else (gethostbyaddr address).h_name
      with Not_found when not (has NI_NAMEREQD) -> string_of_inet_addr address
    in
    let ni_service =
      try if has NI_NUMERICSERV then raise Not_found else (getservbyport port (if has NI_DGRAM then "udp" else "tcp")).s_name
      with Not_found -> string_of_int port
    in
    { ni_hostname; ni_service }

(* Terminals *)

type terminal_io = {
  mutable c_ignbrk : bool;
  mutable c_brkint : bool;
  mutable c_ignpar : bool;
  mutable c_parmrk : bool;
  mutable c_inpck : bool;
  mutable c_istrip : bool;
  mutable c_inlcr : bool;
  mutable c_igncr : bool;
  mutable c_icrnl : bool;
  mutable c_ixon : bool;
  mutable c_ixoff : bool;
  mutable c_opost : bool;
  mutable c_obaud : int;
  mutable c_ibaud : int;
  mutable c_csize : int;
  mutable c_cstopb : int;
  mutable c_cread : bool;
  mutable c_parenb : bool;
  mutable c_parodd : bool;
  mutable c_hupcl : bool;
  mutable c_clocal : bool;
  mutable c_isig : bool;
  mutable c_icanon : bool;
  mutable c_noflsh : bool;
  mutable c_echo : bool;
  mutable c_echoe : bool;
  mutable c_echok : bool;
  mutable c_echonl : bool;
  mutable c_vintr : char;
  mutable c_vquit : char;
  mutable c_verase : char;
  mutable c_vkill : char;
  mutable c_veof : char;
  mutable c_veol : char;
  mutable c_vmin : int;
  mutable c_vtime : int;
  mutable c_vstart : char;
  mutable c_vstop : char;
}

let tcgetattr fd =
  let { numbers = fields; _ } = ask "tcgetattr" [| fd |] in
  let number i = fields.(i) and flag i = fields.(i) <> 0 and char i = Char.chr fields.(i) in
  {
    c_ignbrk = flag 0; c_brkint = flag 1; c_ignpar = flag 2; c_parmrk = flag 3; c_inpck = flag 4;
    c_istrip = flag 5; c_inlcr = flag 6; c_igncr = flag 7; c_icrnl = flag 8; c_ixon = flag 9;
    c_ixoff = flag 10; c_opost = flag 11; c_obaud = number 12; c_ibaud = number 13;
    c_csize = number 14; c_cstopb = number 15; c_cread = flag 16; c_parenb = flag 17;
    c_parodd = flag 18; c_hupcl = flag 19; c_clocal = flag 20; c_isig = flag 21;
    c_icanon = flag 22; c_noflsh = flag 23; c_echo = flag 24; c_echoe = flag 25;
    c_echok = flag 26; c_echonl = flag 27; c_vintr = char 28; c_vquit = char 29;
    c_verase = char 30; c_vkill = char 31; c_veof = char 32; c_veol = char 33; c_vmin = number 34;
    c_vtime = number 35; c_vstart = char 36; c_vstop = char 37;
  }

type setattr_when = TCSANOW | TCSADRAIN | TCSAFLUSH

let tcsetattr fd (moment : setattr_when) t =
  ask_unit "tcsetattr" [|
    fd; position moment;
    bit t.c_ignbrk; bit t.c_brkint; bit t.c_ignpar; bit t.c_parmrk; bit t.c_inpck; bit t.c_istrip;
    bit t.c_inlcr; bit t.c_igncr; bit t.c_icrnl; bit t.c_ixon; bit t.c_ixoff; bit t.c_opost;
    t.c_obaud; t.c_ibaud; t.c_csize; t.c_cstopb; bit t.c_cread; bit t.c_parenb; bit t.c_parodd;
    bit t.c_hupcl; bit t.c_clocal; bit t.c_isig; bit t.c_icanon; bit t.c_noflsh; bit t.c_echo;
    bit t.c_echoe; bit t.c_echok; bit t.c_echonl; Char.code t.c_vintr; Char.code t.c_vquit;
    Char.code t.c_verase; Char.code t.c_vkill; Char.code t.c_veof; Char.code t.c_veol; t.c_vmin;
    t.c_vtime; Char.code t.c_vstart; Char.code t.c_vstop;
  |]

let tcsendbreak fd duration = ask_unit "tcsendbreak" [| fd; duration |]
let tcdrain fd = ask_unit "tcdrain" [| fd |]

type flush_queue = TCIFLUSH | TCOFLUSH | TCIOFLUSH

let tcflush fd (queue : flush_queue) = ask_unit "tcflush" [| fd; position queue |]

type flow_action = TCOOFF | TCOON | TCIOFF | TCION

let tcflow fd (action : flow_action) = ask_unit "tcflow" [| fd; position action |]
