(** [line "1 + 2"] is [3]. *)
val line : string -> int
