open Omlvm_format

external join : string -> string list -> string = "bytes_join"

let rec play write flush sink = function
  | Nothing -> ()
  | Text (before, s) -> play write flush sink before; write sink s
  | Call (before, print) -> play write flush sink before; ignore (print (any sink))
  | Flushed before -> play write flush sink before; flush sink

let print_to write flush k sink format =
  cast (collect (text format) (fun output -> play write flush sink output; any (k sink)))

let kfprintf k oc format = print_to output_string flush k oc format
let kbprintf k b format = print_to Buffer.add_string ignore k b format
let fprintf oc format = kfprintf ignore oc format
let bprintf b format = kbprintf ignore b format
let printf format = fprintf stdout format
let eprintf format = fprintf stderr format

(* Printers run in the order of the format, so the texts come out latest first. *)
let rec texts = function
  | Nothing -> []
  | Text (before, s) -> s :: texts before
  | Call (before, print) -> let earlier = texts before in cast (print (any ())) :: earlier
  | Flushed before -> texts before

let rec reverse_onto onto = function [] -> onto | s :: rest -> reverse_onto (s :: onto) rest
let to_string = function Text (Nothing, s) -> s | output -> join "" (reverse_onto [] (texts output))
let ksprintf k format = cast (collect (text format) (fun output -> any (k (to_string output))))
let sprintf format = cast (collect (text format) (fun output -> any (to_string output)))
let kprintf = ksprintf
let ikfprintf k sink format = cast (discard (text format) (fun () -> any (k sink)))
let ifprintf sink format = ikfprintf ignore sink format
let ikbprintf = ikfprintf
let ibprintf = ifprintf
