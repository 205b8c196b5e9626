(** The threads and the domains, and the order in which they run. Omlvm_scheduler switches between
    them.

    A domain is a group of threads. The domains take short turns, and within a domain one thread
    keeps its place for a long one, as it keeps the domain's lock in OCaml.

    Only code that has set [shared.busy] may call a function that changes anything here. The machine
    knows the first fields of [thread] and [domain], and all those of [shared]. *)

type state = Running | Ready | Waiting | Ended

type thread = {
  id : int;
  domain : domain;
  mutable state : state;
  mutable waits_for : string;
  mutable fiber : Omlvm_fiber.t option;  (** None for the main thread. *)
  mutable within : Omlvm_fiber.t list;  (** The fibers of its effect handlers, while it does not run. *)
  mutable younger : thread option;  (** The next of those that have not ended. *)
  mutable older : thread option;
  mutable body : (unit -> unit) option;  (** None once it has started. *)
  mutable is_on_stack : bool;  (** It runs, or has the scheduler running on top of it. *)
  mutable ticket : ticket option;  (** Of its latest wait. *)
  mutable detail : unit -> string;  (** Goes after [waits_for] in a report. *)
  mutable has_signal : bool;  (** It is roused to run a signal's handler. *)
  mutable blocked_signals : int list;  (** While it does not run. *)
  joiners : unit line;
}

and domain = {
  number : int;
  locals : Omlvm_local.values;
  ready : thread Queue.t;
  mutable paused : thread option;  (** It gave way to another domain, and goes before [ready]. *)
  mutable has_place : bool;  (** Among the domains that wait for a turn. *)
  mutable steps_used : int;  (** By the thread whose turn it is. *)
  mutable members : int;  (** Its threads that have not ended. *)
  followers : unit line;  (** They are woken when it is down to one thread, or none. *)
}

(** One wait of one thread. It may be left in several places, and only the first use counts. *)
and ticket = { holder : thread; mutable is_valid : bool }

(** Tickets in their order of arrival, each with a value. *)
and 'a line

type shared = {
  mutable busy : bool;  (** Holds back preemption, signal handlers and finalisers. *)
  mutable stopped : bool;  (** The machine has cut a call short, and [recover] is due. *)
  mutable current : thread;
  main : thread;
  mutable count : int;  (** The threads that have not ended. *)
  mutable catch_up : unit -> unit;  (** If [stopped], the machine applies this before other code. *)
}

val shared : shared

(** {1 Threads and domains} *)

val new_domain : Omlvm_local.values -> domain

(** Whether more than one domain has threads. *)
val has_several_domains : unit -> bool

(** Makes a thread that is ready. *)
val add : domain -> (unit -> unit) -> thread

(** Ends a thread, and wakes those that wait for that. *)
val finish : thread -> unit

(** Those that have not ended, oldest first. *)
val all : unit -> thread list

(** Ends the threads whose stacks a stop has taken, and has the others look again at their waits. *)
val recover : unit -> unit

(** {1 Turns} *)

(** Puts a thread behind the others of its domain. *)
val make_ready : thread -> unit

(** Puts a thread before the others of its domain, and that behind the other domains. *)
val pause : thread -> unit

(** Takes the thread whose turn has come. *)
val next : unit -> thread option

val any_is_ready : unit -> bool
val another_domain_is_ready : domain -> bool

(** {1 Waits} *)

(** Makes a waiting thread ready, without ending its wait. *)
val rouse : thread -> unit

(** Ends a wait. *)
val wake : ticket -> unit

val new_line : unit -> 'a line
val join_line : 'a line -> ticket -> 'a -> unit

(** If true, nobody waits. It may be called at any time. *)
val is_deserted : 'a line -> bool

(** Ends the first wait, and returns its value. *)
val wake_first : 'a line -> 'a option

val wake_all : 'a line -> unit
