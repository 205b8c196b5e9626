open Omlvm_format
open Omlvm_piece
open Omlvm_plan

external join : string -> string list -> string = "bytes_join"
external decimal : int -> string = "int_to_string"

let rec play ~put ~put_char ~flush sink pieces arguments =
  match pieces with
  | [] -> ()
  | piece :: rest ->
    let arguments =
      match piece with
      | Text s -> put sink s; arguments
      | Letter (c, _) -> put_char sink c; arguments
      | Flush -> flush sink; arguments
      | String -> put sink (first arguments); others arguments
      | Char -> put_char sink (first arguments); others arguments
      | Decimal -> put sink (decimal (first arguments)); others arguments
      | Converted (taken, convert) -> put sink (convert arguments); drop taken arguments
      | Printer_and_value -> let () = print_value sink arguments in others (others arguments)
      | Printer -> let () = first arguments sink in others arguments
    in
    play ~put ~put_char ~flush sink rest arguments

let to_channel oc pieces arguments =
  play ~put:output_string ~put_char:output_char ~flush oc pieces arguments

let to_buffer b pieces arguments =
  play ~put:Buffer.add_string ~put_char:Buffer.add_char ~flush:ignore b pieces arguments

(* Printers run in the order of the format. *)
let rec texts pieces arguments =
  match pieces with
  | [] -> []
  | (Text s | Letter (_, s)) :: rest -> s :: texts rest arguments
  | String :: rest -> first arguments :: texts rest (others arguments)
  | Decimal :: rest -> decimal (first arguments) :: texts rest (others arguments)
  | piece :: rest ->
    let text = text_of_piece piece arguments in
    text :: texts rest (arguments_after piece arguments)

let to_string () pieces arguments =
  match pieces with
  | [ Decimal ] -> decimal (first arguments)
  | _ -> join "" (texts pieces arguments)

let plans = plans pieces
let fprintf oc format = collect plans format to_channel oc
let bprintf b format = collect plans format to_buffer b
let printf format = collect plans format to_channel stdout
let eprintf format = collect plans format to_channel stderr

let kfprintf k oc format =
  collect plans format (fun oc pieces arguments -> to_channel oc pieces arguments; k oc) oc

let kbprintf k b format =
  collect plans format (fun b pieces arguments -> to_buffer b pieces arguments; k b) b

let ksprintf k format =
  collect plans format (fun k pieces arguments -> k (to_string () pieces arguments)) k

let sprintf format = collect plans format to_string ()
let kprintf = ksprintf
let ikfprintf = discard
let ifprintf sink format = discard ignore sink format
let ikbprintf = ikfprintf
let ibprintf = ifprintf
