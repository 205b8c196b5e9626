(*$ since 5.1 *)
(** Evidence about types, as values. *)

type (_, _) eq = Equal : ('a, 'a) eq

(** Identifiers that carry a type. Two that are the same prove that their types are equal. *)
module Id : sig
  type !'a t

  val make : unit -> 'a t
  val uid : 'a t -> int
  val provably_equal : 'a t -> 'b t -> ('a, 'b) eq option
end
