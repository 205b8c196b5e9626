(* The collector's ephemerons, on which Weak, Ephemeron and Obj.Ephemeron stand. Nothing here checks
   a type. A function that takes a caller's name raises Invalid_argument with it, if an index is out
   of range. *)

type t

val max_length : int
val create : string -> int -> t
val length : t -> int
val get_key : string -> t -> int -> 'k option
val set_key : string -> t -> int -> 'k -> unit
val unset_key : string -> t -> int -> unit
val check_key : string -> t -> int -> bool
val blit_keys : string -> t -> int -> t -> int -> int -> unit
val get_data : t -> 'd option
val set_data : t -> 'd -> unit
val unset_data : t -> unit
val check_data : t -> bool
val blit_data : t -> t -> unit

(* A shallow copy of the contents, unless they are an integer, or an abstract or custom block. *)
val copy : 'a option -> 'a option
