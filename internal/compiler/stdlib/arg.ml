type spec =
  | Unit of (unit -> unit)
  | Bool of (bool -> unit)
  | Set of bool ref
  | Clear of bool ref
  | String of (string -> unit)
  | Set_string of string ref
  | Int of (int -> unit)
  | Set_int of int ref
  | Float of (float -> unit)
  | Set_float of float ref
  | Tuple of spec list
  | Symbol of string list * (string -> unit)
  | Rest of (string -> unit)
  | Rest_all of (string list -> unit)
  | Expand of (string -> string array)

type key = string
type doc = string
type usage_msg = string
type anon_fun = (string -> unit)

exception Help of string
exception Bad of string

(* Help *)

let lookup key options = List.find_opt (fun (k, _, _) -> k = key) options

let with_help options =
  let missing key =
    if Option.is_some (lookup key options) then None
    else Some (key, Unit (fun () -> raise (Help "")), " Display this list of options")
  in
  options @ List.filter_map missing [ "-help"; "--help" ]

let enclosed opening separator closing = function
  | [] -> "<none>"
  | symbols -> opening ^ String.concat separator symbols ^ closing

let usage_string options heading =
  let line = function
    | _, _, "" -> ""
    | key, Symbol (symbols, _), doc -> "  " ^ key ^ " " ^ enclosed "{" "|" "}" symbols ^ doc ^ "\n"
    | key, _, doc -> "  " ^ key ^ " " ^ doc ^ "\n"
  in
  String.concat "" (heading :: "\n" :: List.map line (with_help options))

let usage options heading = prerr_string (usage_string options heading)

(* A line of help may start with the name of the argument, up to a tab or else a space. This is
   where the description after it starts. *)
let description_start doc =
  let rec skip_spaces i =
    if i < String.length doc && doc.[i] = ' ' then skip_spaces (i + 1) else i
  in
  match String.index_opt doc '\t', String.index_opt doc ' ' with
  | Some i, _ | None, Some i -> skip_spaces (i + 1)
  | None, None -> String.length doc

let without_first_tab s =
  match String.index_opt s '\t' with
  | Some tab -> String.mapi (fun i c -> if i = tab then ' ' else c) s
  | None -> s

let align ?(limit = max_int) options =
  let options = with_help options in
  let width = function
    | key, Symbol _, _ -> String.length key
    | key, _, doc -> String.length key + description_start doc
  in
  let column =
    Int.min limit (List.fold_left (fun widest o -> Int.max widest (width o)) 0 options)
  in
  let pad ((key, action, doc) as option) =
    let start = description_start doc and text = without_first_tab doc in
    let blanks n = String.make (Int.max n 0) ' ' in
    match action with
    | _ when doc = "" -> option
    | Symbol _ -> (key, action, "\n" ^ blanks (Int.max 0 (column - start) + 3) ^ text)
    | _ ->
      let description = String.sub text start (String.length text - start) in
      (key, action, String.sub text 0 start ^ blanks (column - width option) ^ description)
  in
  List.map pad options

(* Parsing *)

(* [current] is the index of the last word used. *)
type cursor = { words : string array ref; current : int ref; may_expand : bool }

let remaining c = Array.length !(c.words) - !(c.current) - 1
let next_word c = incr c.current; !(c.words).(!(c.current))
let refuse format = Printf.ksprintf (fun reason -> raise (Bad reason)) format

(* Carries out the action of the option [word], whose argument may be attached after a =. *)
let rec perform c word attached action =
  let wrong argument wanted =
    refuse "wrong argument '%s'; option '%s' expects %s" argument word wanted
  in
  let no_argument () = Option.iter (fun argument -> wrong argument "no argument") attached in
  let with_argument convert wanted use =
    let argument =
      match attached with
      | Some argument -> argument
      | None when remaining c > 0 -> !(c.words).(!(c.current) + 1)
      | None -> refuse "option '%s' needs an argument" word
    in
    (match convert argument with Some v -> use v | None -> wrong argument wanted);
    if attached = None then incr c.current
  in
  match action with
  | Unit f -> no_argument (); f ()
  | Set flag -> no_argument (); flag := true
  | Clear flag -> no_argument (); flag := false
  | Bool f -> with_argument bool_of_string_opt "a boolean" f
  | String f -> with_argument Option.some "" f
  | Int f -> with_argument int_of_string_opt "an integer" f
  | Float f -> with_argument float_of_string_opt "a float" f
  | Set_string cell -> perform c word attached (String (( := ) cell))
  | Set_int cell -> perform c word attached (Int (( := ) cell))
  | Set_float cell -> perform c word attached (Float (( := ) cell))
  | Symbol (symbols, f) ->
    let wanted = "one of: " ^ enclosed "" " " "" symbols in
    with_argument (fun s -> List.find_opt (( = ) s) symbols) wanted f
  | Tuple actions -> no_argument (); List.iter (perform c word None) actions
  | Rest f -> no_argument (); while remaining c > 0 do with_argument Option.some "" f done
  | Rest_all f -> no_argument (); f (List.init (remaining c) (fun _ -> next_word c))
  | Expand f ->
    if not c.may_expand then
      invalid_arg "Arg.Expand is is only allowed with Arg.parse_and_expand_argv_dynamic";
    let inserted = ref [||] in
    with_argument Option.some "" (fun s -> inserted := f s);
    let words = !(c.words) and used = !(c.current) + 1 in
    c.words :=
      Array.concat [ Array.sub words 0 used; !inserted; Array.sub words used (remaining c) ]

let parse_option c options word =
  let key, attached =
    match String.index_opt word '=' with
    | Some i when Option.is_none (lookup word options) ->
      (String.sub word 0 i, Some (String.sub word (i + 1) (String.length word - i - 1)))
    | _ -> (word, None)
  in
  match lookup key options with
  | Some (_, action, _) -> perform c word attached action
  | None when word = "-help" || word = "--help" -> raise (Help "")
  | None -> refuse "unknown option '%s'" word

let run c options anonymous heading =
  let program = if remaining c >= 0 then !(c.words).(!(c.current)) else "(?)" in
  (try
     while remaining c > 0 do
       let word = next_word c in
       if String.starts_with ~prefix:"-" word then parse_option c !options word else anonymous word
     done
   with
   | Help "" -> raise (Help (usage_string !options heading))
   | Bad reason -> raise (Bad (program ^ ": " ^ reason ^ ".\n" ^ usage_string !options heading)));
  incr c.current

let current = ref 0

let parse_and_expand_argv_dynamic current words options anonymous heading =
  run { words; current; may_expand = true } options anonymous heading

let parse_argv_dynamic ?(current = current) words options anonymous heading =
  run { words = ref words; current; may_expand = false } options anonymous heading

let parse_argv ?current words options anonymous heading =
  parse_argv_dynamic ?current words (ref options) anonymous heading

let or_exit parse =
  try parse () with
  | Bad message -> prerr_string message; exit 2
  | Help message -> print_string message; exit 0

let parse_dynamic options anonymous heading =
  or_exit (fun () -> parse_argv_dynamic Sys.argv options anonymous heading)

let parse options anonymous heading = parse_dynamic (ref options) anonymous heading

let parse_expand options anonymous heading =
  or_exit (fun () ->
      parse_and_expand_argv_dynamic (ref !current) (ref Sys.argv) (ref options) anonymous heading)

(* Files of arguments *)

let read_words terminator path =
  let words =
    String.split_on_char terminator (In_channel.with_open_bin path In_channel.input_all)
  in
  Array.of_list (match List.rev words with "" :: earlier -> List.rev earlier | _ -> words)

let without_return word =
  if String.ends_with ~suffix:"\r" word then String.sub word 0 (String.length word - 1) else word

let read_arg path = Array.map without_return (read_words '\n' path)
let read_arg0 path = read_words '\000' path

let write_words terminator path words =
  Out_channel.with_open_bin path (fun oc ->
      Array.iter (fun word -> output_string oc word; output_char oc terminator) words;
      flush oc)

let write_arg path words = write_words '\n' path words
let write_arg0 path words = write_words '\000' path words
