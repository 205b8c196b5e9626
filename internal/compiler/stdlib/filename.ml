(* Paths are written with slashes on every platform. *)

external entropy : unit -> int = "sys_random"

let current_dir_name = "."
let parent_dir_name = ".."
let dir_sep = "/"
let null = if Sys.win32 then "NUL" else "/dev/null"
let is_separator c = c = '/' || (Sys.win32 && c = '\\')

let concat dir name =
  if dir = "" || is_separator dir.[String.length dir - 1] then dir ^ name else dir ^ dir_sep ^ name

let is_relative path =
  not ((path <> "" && is_separator path.[0]) || (Sys.win32 && String.index_opt path ':' = Some 1))

let is_implicit path =
  is_relative path
  && not (String.starts_with ~prefix:"./" path || String.starts_with ~prefix:"../" path)

let check_suffix name suffix = String.ends_with ~suffix name
let without_last n name = String.sub name 0 (String.length name - n)

(*$ until 4.13 *)
let can_chop name suffix = String.length suffix <= String.length name
(*$ since 4.14 *)
let can_chop = check_suffix
(*$ end *)

let chop_suffix name suffix =
  if can_chop name suffix then without_last (String.length suffix) name
  else invalid_arg "Filename.chop_suffix"

let chop_suffix_opt ~suffix name =
  if check_suffix name suffix then Some (chop_suffix name suffix) else None

(* Moves [stop] back over the characters that satisfy [p]. *)
let rec back_over p path stop =
  if stop > 0 && p path.[stop - 1] then back_over p path (stop - 1) else stop

let back_over_separators path stop = back_over is_separator path stop
let back_over_name path stop = back_over (fun c -> not (is_separator c)) path stop

let basename path =
  let stop = back_over_separators path (String.length path) in
  if path = "" then current_dir_name
  else if stop = 0 then String.sub path 0 1
  else let start = back_over_name path stop in String.sub path start (stop - start)

let dirname path =
  let name_start = back_over_name path (back_over_separators path (String.length path)) in
  match back_over_separators path name_start with
  | 0 -> if path <> "" && is_separator path.[0] then String.sub path 0 1 else current_dir_name
  | stop -> String.sub path 0 stop

(* The dots that start a name do not begin an extension. *)
let extension path =
  let name_start = back_over_name path (String.length path) in
  match String.rindex_opt path '.' with
  | Some dot when back_over (fun c -> c = '.') path dot > name_start ->
    String.sub path dot (String.length path - dot)
  | _ -> ""

let remove_extension path = without_last (String.length (extension path)) path

let chop_extension path =
  if extension path = "" then invalid_arg "Filename.chop_extension" else remove_extension path

let temp_dir_name =
  match Sys.getenv_opt (if Sys.win32 then "TEMP" else "TMPDIR") with
  | Some dir -> dir
  | None -> if Sys.win32 then current_dir_name else "/tmp"

let temp_dir_in_use = Omlvm_local.create temp_dir_name ~for_child:Fun.id
let get_temp_dir_name () = temp_dir_in_use.value
let set_temp_dir_name dir = temp_dir_in_use.value <- dir

(* Calls [create] on random paths until one is not taken. *)
let create_temporary dir prefix suffix create =
  let rec attempt remaining =
    let digits = entropy () in
    let middle = String.init 6 (fun i -> "0123456789abcdef".[(digits lsr (4 * i)) land 15]) in
    let path = concat dir (prefix ^ middle ^ suffix) in
    try create path
    with Sys_error _ when remaining > 0 && Sys.file_exists path -> attempt (remaining - 1)
  in
  attempt 1000

let open_temp_file ?(mode = [ Open_text ]) ?(perms = 0o600) ?(temp_dir = temp_dir_in_use.value)
    prefix suffix =
  let flags = Open_wronly :: Open_creat :: Open_excl :: mode in
  create_temporary temp_dir prefix suffix (fun path -> (path, open_out_gen flags perms path))

(*$ since 5.1 *)
let temp_dir ?(temp_dir = temp_dir_in_use.value) ?(perms = 0o700) prefix suffix =
  create_temporary temp_dir prefix suffix (fun path -> Sys.mkdir path perms; path)
(*$ end *)

let temp_file ?temp_dir prefix suffix =
  let path, oc = open_temp_file ?temp_dir prefix suffix in
  close_out oc;
  path

let quote word = "'" ^ String.concat "'\\''" (String.split_on_char '\'' word) ^ "'"

let quote_command program ?stdin ?stdout ?stderr arguments =
  let redirect operator = function Some path -> operator ^ quote path | None -> "" in
  String.concat " " (List.map quote (program :: arguments))
  ^ redirect " <" stdin
  ^ redirect " >" stdout
  ^ if stderr <> None && stderr = stdout then " 2>&1" else redirect " 2>" stderr
