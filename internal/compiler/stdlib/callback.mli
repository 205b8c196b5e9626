(** Names for values that C code would look up. No C code runs here, so a value that is registered is
    only kept alive. *)

val register : string -> 'a -> unit
val register_exception : string -> exn -> unit
