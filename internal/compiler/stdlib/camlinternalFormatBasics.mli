(** The type of format strings, under the name that OCaml prints for it. *)

(** At run time a format is the string that was written. *)
type ('a, 'b, 'c, 'd, 'e, 'f) format6
