type step =
  | Piece of Omlvm_piece.t
  | Print of string
  | Width of int
  | Break of Omlvm_layout.gap * Omlvm_layout.gap
  | Open_box of Omlvm_layout.style * int
  | Open_described_box of step list
  | Open_tag of step list
  | Close_box
  | Close_tag
  | Newline
  | Flush
  | Newline_and_flush

let peek s i = if i < String.length s then String.unsafe_get s i else '\000'

let rec skip p s i =
  if i < String.length s && p (String.unsafe_get s i) then skip p s (i + 1) else i

let between = Omlvm_format.between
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

let inside s = if String.length s < 2 then s else String.sub s 1 (String.length s - 2)
let break blanks offset = Break (("", blanks, ""), ("", offset, ""))

(* A description that is not valid fails only when its turn comes. *)
let open_box = function
  | [] -> Open_box (Structural, 0)
  | [ Print description ] as steps -> (
    match box (inside description) with
    | style, offset -> Open_box (style, offset)
    | exception Failure _ -> Open_described_box steps)
  | steps -> Open_described_box steps

(* [steps] are those before position [i], latest first. *)
let rec walk format i steps =
  if i >= String.length format then List.rev steps
  else
    match String.unsafe_get format i with
    | '%' -> conversion format i steps
    | '@' -> annotation format (i + 1) steps
    | _ ->
      let stop = skip (fun c -> c <> '%' && c <> '@') format i in
      walk format stop (Print (between format i stop) :: steps)

and conversion format i steps =
  match Omlvm_piece.directive format i with
  | None, next -> walk format next steps
  | Some piece, next -> walk format next (Piece piece :: steps)

and annotation format i steps =
  let continue_at next step = walk format next (step :: steps) in
  let continue = continue_at (i + 1) in
  let described make =
    match if peek format (i + 1) = '<' then String.index_from_opt format (i + 1) '>' else None with
    | None -> continue (make [])
    | Some last ->
      let description = between format (i + 1) (last + 1) in
      continue_at (last + 1) (make (walk description 0 []))
  in
  match peek format i with
  | '[' -> described open_box
  | '{' -> described (fun inner -> Open_tag inner)
  | ']' -> continue Close_box
  | '}' -> continue Close_tag
  | ',' -> continue (break 0 0)
  | ' ' -> continue (break 1 0)
  | '\n' -> continue Newline
  | '?' -> continue Flush
  | '.' -> continue Newline_and_flush
  | '@' -> continue (Print "@")
  | '%' when peek format (i + 1) = '%' -> continue_at (i + 2) (Print "%")
  | ';' -> (
    match if peek format (i + 1) = '<' then numbers 2 format (i + 2) else None with
    | Some ([ blanks ], next) -> continue_at next (break blanks 0)
    | Some ([ blanks; offset ], next) -> continue_at next (break blanks offset)
    | _ -> continue (break 1 0))
  | c -> (
    match if c = '<' then numbers 1 format (i + 1) else None with
    | Some ([ width ], next) -> continue_at next (Width width)
    | _ when c = '%' || i = String.length format -> continue_at i (Print "@")
    | _ -> walk format (i + 1) (Print (String.make 1 c) :: Print "@" :: steps))

let steps format = walk format 0 []
