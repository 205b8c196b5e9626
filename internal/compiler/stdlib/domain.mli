(*$ since 5.0 *)
(** Domains. Here they take short turns on one processor, so more of them give no more speed. *)

type !'a t

val spawn : (unit -> 'a) -> 'a t

val join : 'a t -> 'a
(** Waits until a domain and all its threads have ended. It returns or raises as its function did. *)

type id = private int

val get_id : 'a t -> id
val self : unit -> id

val before_first_spawn : (unit -> unit) -> unit
(** The functions are called in the order of their registration. Raises [Invalid_argument] if it is
    too late. *)

val at_exit : (unit -> unit) -> unit
(** The functions are called when the calling domain ends, the latest first. *)

val cpu_relax : unit -> unit
(** Lets the other domains run. *)

val is_main_domain : unit -> bool

val recommended_domain_count : unit -> int
(** Always 1. *)

val self_index : unit -> int
(** A small number that no other running domain has. *)

(** Variables that have a value in each domain. *)
module DLS : sig
  type 'a key

  val new_key : ?split_from_parent:('a -> 'a) -> (unit -> 'a) -> 'a key
  (** The function gives a domain its value, at the first [get]. With [split_from_parent], [spawn]
      derives the value from the parent's instead. *)

  val get : 'a key -> 'a
  val set : 'a key -> 'a -> unit
end
