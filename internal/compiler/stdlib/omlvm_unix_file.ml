open Omlvm_unix

(* Descriptors *)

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

let close fd =
  Option.iter (fun (threads : Omlvm_hooks.threads) -> threads.before_close fd) Omlvm_hooks.threads.current;
  ask_unit "close" [| fd |]

let close_quietly fd = try close fd with Unix_error _ -> ()

let fsync fd =
  if_mapped Omlvm_mapping.synchronise fd;
  ask_unit "fsync" [| fd |]

let read fd buffer pos len = (transfer "read" "read" [| fd |] [||] buffer pos len).numbers.(0)

let write_once name fd buffer pos len =
  check_range name (Bytes.length buffer) pos len;
  if len = 0 then 0 else emit name "write" [| fd |] [||] buffer pos len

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

external as_byte_array :
  (_, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t -> byte_array
  = "%identity"

let read_bigarray fd array pos len =
  let array = as_byte_array array in
  check_range "read_bigarray" (Bigarray.Array1.dim array) pos len;
  let buffer = Bytes.create (Int.min len largest_transfer) in
  let count =
    (transfer "read_bigarray" "read" [| fd |] [||] buffer 0 (Bytes.length buffer)).numbers.(0)
  in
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
  let write_part written =
    write_bigarray_once "write_bigarray" fd array (pos + written) (len - written)
  in
  write_all write_part len

let single_write_bigarray fd array pos len =
  write_bigarray_once "single_write_bigarray" fd array pos len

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

let map_file (type c) fd ?(pos =
  0L) (kind : (_, _) Bigarray.kind) (layout : c Bigarray.layout) shared dims =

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
  change "utimes" path
    [| bit means_now; whole accessed; fraction accessed; whole modified; fraction modified |]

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

let opendir path =
  { directory = (ask_about "opendir" path [||]).numbers.(0); is_open = true; unread = None }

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
  let numbers =
    Array.concat [ [| timeout |]; watches 0 readers; watches 1 writers; watches 2 urgent ]
  in
  let reply = attempt "select" numbers [||] in
  let has_timed_out = reply.code = code_of_error EAGAIN in
  let ready = if has_timed_out then Array.make (Array.length numbers) 0 else (check "select" "" reply).numbers in
  (* OCaml gives each list back in reverse. *)
  let those_ready first fds = List.rev (List.filteri (fun i _ -> ready.(first + i) <> 0) fds) in
  let first_writer = List.length readers in
  let first_urgent = first_writer + List.length writers in
  (those_ready 0 readers, those_ready first_writer writers, those_ready first_urgent urgent)

type lock_command = F_ULOCK | F_LOCK | F_TLOCK | F_TEST | F_RLOCK | F_TRLOCK

let lockf fd (command : lock_command) len = ask_unit "lockf" [| fd; position command; len |]
