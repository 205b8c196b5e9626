let negate b = not b
let echo_int n = print_int n; n
let echo_byte n = output_byte stdout n; n

(* The byte that ended a number, which belongs to the next read. *)
let ahead : int option ref = ref None

let read_byte () =
  match !ahead with
  | Some byte -> ahead := None; byte
  | None -> flush stdout; (try input_byte stdin with End_of_file -> -1)

let read_number () =
  let rec after_space () =
    match read_byte () with
    | 32 | 9 | 10 | 11 | 12 | 13 -> after_space ()
    | byte -> byte
  in
  let rec digits value byte =
    if byte >= 48 && byte <= 57 then digits (value * 10 + byte - 48) (read_byte ())
    else (ahead := Some byte; value)
  in
  match after_space () with
  | 45 -> - digits 0 (read_byte ())
  | byte -> digits 0 byte
