(** Forcing of suspensions. A suspension is a block of tag 246 that holds a closure; forcing turns
    it into a block of tag 250 that holds the result. Any other value counts as forced. *)

val force : 'a lazy_t -> 'a
val force_val : 'a lazy_t -> 'a
val of_value : 'a -> 'a lazy_t
val is_forced : 'a lazy_t -> bool
