(** Operations that every object has. *)

val copy : (< .. > as 'a) -> 'a
external id : < .. > -> int = "%field1"
