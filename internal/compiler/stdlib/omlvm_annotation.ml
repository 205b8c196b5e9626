open Omlvm_format

type step =
  | Print of string
  | Printer of (any -> any)
  | Width of int
  | Break of int * int
  | Open_box of step list
  | Open_tag of step list
  | Close_box
  | Close_tag
  | Newline
  | Flush
  | Newline_and_flush

let peek s i = if i < String.length s then String.unsafe_get s i else '\000'

let rec skip p s i =
  if i < String.length s && p (String.unsafe_get s i) then skip p s (i + 1) else i

let between s start stop = String.sub s start (stop - start)
let is_numeric c = c = '-' || (c >= '0' && c <= '9')

(* Reads up to [n] integers and a closing angle bracket, and returns the position after it. *)
let rec numbers n s i =
  let start = skip (( = ) ' ') s i in
  if peek s start = '>' then Some ([], start + 1)
  else
    let stop = skip is_numeric s start in
    match int_of_string_opt (between s start stop) with
    | Some first when n > 0 ->
      Option.map (fun (rest, next) -> (first :: rest, next)) (numbers (n - 1) s stop)
    | _ -> None

let box description =
  let skip_blanks = skip (fun c -> c = ' ' || c = '\t') description in
  let invalid () = failwith ("invalid box description \"" ^ String.escaped description ^ "\"") in
  let word = skip_blanks 0 in
  let word_end = skip (fun c -> c >= 'a' && c <= 'z') description word in
  let number = skip_blanks word_end in
  let number_end = skip is_numeric description number in
  let style : Omlvm_layout.style =
    match between description word word_end with
    | "" | "b" -> Structural
    | "h" -> Horizontal
    | "v" -> Vertical
    | "hv" -> Consistent
    | "hov" -> Packed
    | _ -> invalid ()
  in
  let digits = between description number number_end in
  match if digits = "" then Some 0 else int_of_string_opt digits with
  | Some offset when skip_blanks number_end = String.length description -> (style, offset)
  | _ -> invalid ()

(* [steps] are those before position [i], latest first. *)
let rec walk format i steps (k : step list -> any) =
  if i >= String.length format then k (List.rev steps)
  else
    match String.unsafe_get format i with
    | '%' -> conversion format i steps k
    | '@' -> annotation format (i + 1) steps k
    | _ ->
      let stop = skip (fun c -> c <> '%' && c <> '@') format i in
      walk format stop (Print (between format i stop) :: steps) k

and conversion format i steps k =
  let here = span format i false in
  let next = stop here in
  let continue step = walk format next (step :: steps) k in
  match kind here with
  | Plain when format.[next - 1] = ',' -> walk format next steps k
  | Plain ->
    gather (arity here) (fun arguments -> continue (Print (render format i next arguments)))
  | Printer_and_value -> any (fun print (v : any) -> continue (Printer (fun sink -> print sink v)))
  | Printer -> any (fun print -> continue (Printer print))
  | Flush -> continue Flush
  | Substitution -> any (fun inner -> walk (substitute inner format next) 0 steps k)

and annotation format i steps k =
  let continue_at next step = walk format next (step :: steps) k in
  let continue = continue_at (i + 1) in
  let described make =
    match if peek format (i + 1) = '<' then String.index_from_opt format (i + 1) '>' else None with
    | None -> continue (make [])
    | Some last ->
      let description = between format (i + 1) (last + 1) in
      walk description 0 [] (fun inner -> continue_at (last + 1) (make inner))
  in
  match peek format i with
  | '[' -> described (fun inner -> Open_box inner)
  | '{' -> described (fun inner -> Open_tag inner)
  | ']' -> continue Close_box
  | '}' -> continue Close_tag
  | ',' -> continue (Break (0, 0))
  | ' ' -> continue (Break (1, 0))
  | '\n' -> continue Newline
  | '?' -> continue Flush
  | '.' -> continue Newline_and_flush
  | '@' -> continue (Print "@")
  | '%' when peek format (i + 1) = '%' -> continue_at (i + 2) (Print "%")
  | ';' -> (
    match if peek format (i + 1) = '<' then numbers 2 format (i + 2) else None with
    | Some ([ blanks ], next) -> continue_at next (Break (blanks, 0))
    | Some ([ blanks; offset ], next) -> continue_at next (Break (blanks, offset))
    | _ -> continue (Break (1, 0)))
  | c -> (
    match if c = '<' then numbers 1 format (i + 1) else None with
    | Some ([ width ], next) -> continue_at next (Width width)
    | _ when c = '%' || i = String.length format -> continue_at i (Print "@")
    | _ -> walk format (i + 1) (Print (String.make 1 c) :: Print "@" :: steps) k)

let collect format k = walk format 0 [] k
