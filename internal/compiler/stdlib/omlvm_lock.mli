(** What Mutex and Condition share. *)

type t = {
  serial : int;  (** Tells locks apart, for [=]. *)
  mutable held_by : int;  (** The id of a thread, or [nobody]. *)
  mutable is_wanted : bool;  (** If false, nobody waits. *)
  rivals : rival Omlvm_threads.line;
}

and rival

val nobody : int
val create : unit -> t

(** These two run within [Omlvm_scheduler.exclusively]. *)

val acquire : t -> unit
val release : t -> unit
