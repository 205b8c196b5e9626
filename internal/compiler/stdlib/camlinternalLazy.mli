(** The type and the exception of [Lazy], under the names that OCaml prints for them. *)

type 'a t = 'a lazy_t

exception Undefined
