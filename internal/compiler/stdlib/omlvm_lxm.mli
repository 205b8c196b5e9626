(*$ since 5.0 *)
(** The generator of OCaml 5's [Random], and how OCaml seeds it. *)

type t

val of_seed : int array -> t
val next : t -> int64
val copy : t -> t
val overwrite : t -> from:t -> unit

(** A generator that is independent of its parent, made of four of the parent's draws. *)
val split : t -> t

(** The state, as four little-endian words. *)
val to_string : t -> string
val of_string : string -> t
