(** What the channels and [Sys] ask about a file. They do not use [Unix] for it, so that a program
    that reads its input does not load that module. *)

val input_is_terminal : in_channel -> bool
val output_is_terminal : out_channel -> bool

(** False if there is no such file. *)
val is_regular : string -> bool
