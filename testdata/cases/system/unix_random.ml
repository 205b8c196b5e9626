(* Seeded random calls on files and descriptors in a temporary folder. It prints each result or
   error. The argument is the number of rounds. A descriptor stays in its slot once closed, so
   that stale and reused numbers are tried too. *)
open Unix

let rounds = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 400
let seed = ref (if Array.length Sys.argv > 2 then int_of_string Sys.argv.(2) else 1)

let below n =
  seed := ((!seed * 1103515245) + 12345) land 0x7fffffff;
  !seed lsr 8 mod n

let pick choices = choices.(below (Array.length choices))
let folder = Filename.temp_file "unix" ""
let () = unlink folder; mkdir folder 0o700
let real_folder = realpath folder
let names = [| "a"; "b"; "c"; "a"; "b"; "c"; "d"; "d/a"; "d/b"; "a/a"; "d/"; "a/"; "d/."; "nul\000" |]
let path () = folder ^ "/" ^ pick names

let without prefix text =
  let n = String.length prefix in
  if String.starts_with ~prefix text then String.sub text n (String.length text - n) else text

let slots = Array.init 4 (fun _ -> openfile (folder ^ "/a") [ O_RDWR; O_CREAT ] 0o700)
let fd () = pick slots
let store fd = let slot = below 4 in (try if slots.(slot) <> fd then close slots.(slot) with Unix_error _ -> ()); slots.(slot) <- fd; "slot " ^ string_of_int slot
let ok () = "ok"

let status s =
  match s.st_kind with
  | S_REG -> Printf.sprintf "file %o, %d links, %d bytes" s.st_perm s.st_nlink s.st_size
  | S_DIR -> Printf.sprintf "folder %o" s.st_perm
  | S_LNK -> "link"
  | _ -> "other"

let flags () =
  let access = pick [| O_RDONLY; O_WRONLY; O_RDWR; O_RDWR |] in
  let creation = pick [| []; [ O_CREAT ]; [ O_CREAT ]; [ O_CREAT; O_EXCL ]; [ O_CREAT; O_TRUNC ] |] in
  (access :: creation) @ pick [| []; []; [ O_APPEND ]; [ O_NONBLOCK ]; [ O_CLOEXEC ] |]

let list path =
  let handle = opendir path in
  let rec all () = match readdir handle with name -> name :: all () | exception End_of_file -> [] in
  let first = List.sort compare (all ()) in
  rewinddir handle;
  let again = List.sort compare (all ()) in
  closedir handle;
  String.concat " " first ^ if first = again then "" else " and then others"

let is_folder fd = (fstat fd).st_kind = S_DIR
let permissions () = pick [| 0o700; 0o755; 0o711; 0o1777 |]

let calls =
  [|
    ("open", fun () -> let p = path () in store (openfile p (flags ()) 0o700));
    ("open", fun () -> let p = path () in store (openfile p (flags ()) 0o700));
    ("close", fun () -> ok (close (fd ())));
    ("dup", fun () -> store (dup (fd ())));
    ("dup2", fun () -> let a = fd () in ok (dup2 a (fd ())));
    ("write", fun () -> let a = fd () in let pos = below 8 in string_of_int (write_substring a "0123456789" pos (below 6)));
    ("single_write", fun () -> let a = fd () in string_of_int (single_write_substring a "abcdefgh" 0 (below 8)));
    ("read", fun () -> let a = fd () and b = Bytes.make 8 '.' in let n = read a b 1 (below 9) in Printf.sprintf "%d %S" n (Bytes.to_string b));
    ("lseek", fun () ->
      let a = fd () in
      let offset = below 20 - 5 in
      let whence = pick [| SEEK_SET; SEEK_CUR; SEEK_END |] in
      if is_folder a then "folder" else string_of_int (lseek a offset whence));
    ("channel", fun () ->
      let a = fd () in
      let ic = in_channel_of_descr a in
      let start = pos_in ic in
      Printf.sprintf "%d %C" start (input_char ic));
    ("truncate", fun () -> let p = path () in ok (truncate p (below 20 - 2)));
    ("ftruncate", fun () -> let a = fd () in ok (LargeFile.ftruncate a (Int64.of_int (below 20 - 2))));
    ("fsync", fun () -> if below 20 = 0 then ok (fsync (fd ())) else "skipped");
    ("stat", fun () -> status (stat (path ())));
    ("lstat", fun () -> status (lstat (path ())));
    ("fstat", fun () -> status (fstat (fd ())));
    ("unlink", fun () -> ok (unlink (path ())));
    ("rmdir", fun () -> ok (rmdir (path ())));
    ("mkdir", fun () -> ok (mkdir (path ()) 0o700));
    ("rename", fun () -> let p = path () in ok (rename p (path ())));
    ("link", fun () -> let p = path () in let follow = pick [| None; Some true; Some false |] in ok (link ?follow p (path ())));
    ("symlink", fun () -> let target = pick names in ok (symlink target (path ())));
    ("readlink", fun () -> readlink (path ()));
    ("realpath", fun () -> without real_folder (realpath (path ())));
    ("chmod", fun () -> let p = path () in ok (chmod p (permissions ())));
    ("fchmod", fun () -> let a = fd () in ok (fchmod a (permissions ())));
    ("access", fun () -> let p = path () in ok (access p (pick [| [ F_OK ]; [ R_OK; W_OK ]; [ X_OK ]; [] |])));
    ("utimes", fun () ->
      let p = path () in
      utimes p 1000.25 (float_of_int (below 100_000) +. 0.5);
      let s = stat p in
      Printf.sprintf "%.3f %.3f" s.st_atime s.st_mtime);
    ("list", fun () -> list (pick [| folder; path () |]));
    ("lockf", fun () -> let a = fd () in ok (lockf a (pick [| F_LOCK; F_TLOCK; F_TEST; F_RLOCK; F_TRLOCK; F_ULOCK |]) 0));
    ("select", fun () ->
      let a = fd () in
      let readers, writers, urgent = select [ a; a ] [ fd () ] [ a ] 0. in
      Printf.sprintf "%d %d %d" (List.length readers) (List.length writers) (List.length urgent));
    ("mode", fun () -> let a = fd () in ok (pick [| set_nonblock; clear_nonblock; set_close_on_exec; clear_close_on_exec |] a));
    ("isatty", fun () -> string_of_bool (isatty (fd ())));
  |]

let rec remove_all path =
  if (lstat path).st_kind <> S_DIR then unlink path
  else begin
    Array.iter (fun name -> remove_all (path ^ "/" ^ name)) (Sys.readdir path);
    rmdir path
  end

let () =
  for _ = 1 to rounds do
    let name, call = pick calls in
    let outcome =
      try call () with
      | Unix_error (error, call, argument) -> Printf.sprintf "%s: %s %S" (error_message error) call (without folder argument)
      | other -> Printexc.to_string other
    in
    Printf.printf "%s: %s\n" name outcome
  done;
  remove_all folder
