(** Semaphores: numbers of permits, which any thread may take or give. *)

module Counting : sig
  type t

  val make : int -> t
  (** Raises [Invalid_argument] if the number is negative. *)

  val release : t -> unit
  (** Gives a permit. Raises [Sys_error] if there are [max_int] already. *)

  val acquire : t -> unit
  (** Takes a permit, once there is one. *)

  val try_acquire : t -> bool
  val get_value : t -> int
end

(** Semaphores with at most one permit. *)
module Binary : sig
  type t

  val make : bool -> t
  val release : t -> unit
  val acquire : t -> unit
  val try_acquire : t -> bool
end
