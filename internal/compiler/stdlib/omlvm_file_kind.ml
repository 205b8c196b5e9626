(* The calls and their replies are those of unix.ml. *)

type reply = { code : int; numbers : int array; texts : string array }

external host_call : string -> int array -> string array -> string -> int -> int -> reply = "unix_call"

(* A channel's first field is its descriptor. *)
external input_descriptor : in_channel -> int = "%field0"
external output_descriptor : out_channel -> int = "%field0"

let is_terminal descriptor =
  let reply = host_call "isatty" [| descriptor |] [||] "" 0 0 in
  reply.code = 0 && reply.numbers.(0) <> 0

let input_is_terminal ic = is_terminal (input_descriptor ic)
let output_is_terminal oc = is_terminal (output_descriptor oc)
let kind_position = 2
let regular_kind = 0

let is_regular path =
  let reply = host_call "stat" [||] [| path |] "" 0 0 in
  reply.code = 0 && reply.numbers.(kind_position) = regular_kind
