(* The hash tables of Ephemeron. Each binding is in a container, which may lose it at any time. *)

type equal = ETrue | EFalse | EDead

module type Container = sig
  type t
  type 'a container

  val hash : int -> t -> int
  val equal : 'a container -> t -> equal
  val create : t -> 'a -> 'a container
  val get_key : 'a container -> t option
  val get_data : 'a container -> 'a option
  val check_key : 'a container -> bool
end

module Make (C : Container) : sig
  include Hashtbl.SeededS with type key = C.t

  val clean : 'a t -> unit
  val stats_alive : 'a t -> Hashtbl.statistics
end
