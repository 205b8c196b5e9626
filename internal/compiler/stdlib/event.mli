(** Messages between threads, in the manner of Reppy's Concurrent ML. An event describes an exchange,
    and does nothing until it is given to [sync]. A sender and a receiver wait for each other. *)

type 'a channel

val new_channel : unit -> 'a channel

type +'a event

val send : 'a channel -> 'a -> unit event
val receive : 'a channel -> 'a event

val always : 'a -> 'a event
(** Needs no partner. *)

val choose : 'a event list -> 'a event
(** Exactly one of the events happens. *)

val wrap : 'a event -> ('a -> 'b) -> 'b event
(** Passes the event's result through a function. *)

val wrap_abort : 'a event -> (unit -> unit) -> 'a event
(** The function is called if another event happens in place of this one. *)

val guard : (unit -> 'a event) -> 'a event
(** The function is called for the event, at each [sync]. *)

val sync : 'a event -> 'a
(** Waits until the event happens. *)

val select : 'a event list -> 'a
(** [sync] of [choose]. *)

val poll : 'a event -> 'a option
(** As [sync], if that needs no waiting. *)
