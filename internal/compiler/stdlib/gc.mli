(** The collector's figures, and collections on demand. Sizes are in words. The collector tunes
    itself: [set] only changes what [get] returns. *)

type stat = {
  minor_words : float;
  promoted_words : float;
  major_words : float;
  minor_collections : int;
  major_collections : int;
  heap_words : int;
  heap_chunks : int;
  live_words : int;
  live_blocks : int;
  free_words : int;
  free_blocks : int;
  largest_free : int;
  fragments : int;
  compactions : int;
  top_heap_words : int;
  stack_size : int;
  forced_major_collections : int;
}

type control = {
  (*$ until 4.13 *)
  mutable minor_heap_size : int;
  mutable major_heap_increment : int;
  mutable space_overhead : int;
  mutable verbose : int;
  mutable max_overhead : int;
  mutable stack_limit : int;
  mutable allocation_policy : int;
  (*$ since 5.0 *)
  minor_heap_size : int;
  major_heap_increment : int;
  space_overhead : int;
  verbose : int;
  max_overhead : int;
  stack_limit : int;
  allocation_policy : int;
  (*$ end *)
  window_size : int;
  custom_major_ratio : int;
  custom_minor_ratio : int;
  custom_minor_max_size : int;
}

val stat : unit -> stat [@@omlvm.external "caml_gc_stat"]
val quick_stat : unit -> stat [@@omlvm.external "caml_gc_quick_stat"]
val counters : unit -> float * float * float [@@omlvm.external "caml_gc_counters"]
val minor_words : unit -> float [@@omlvm.external "caml_gc_minor_words"]
val get : unit -> control [@@omlvm.external "caml_gc_get"]
val set : control -> unit [@@omlvm.external "caml_gc_set"]
external minor : unit -> unit = "caml_gc_minor"
val major_slice : int -> int [@@omlvm.external "caml_gc_major_slice"]
external major : unit -> unit = "caml_gc_major"
external full_major : unit -> unit = "caml_gc_full_major"
external compact : unit -> unit = "caml_gc_compaction"
val print_stat : out_channel -> unit
val allocated_bytes : unit -> float
external get_minor_free : unit -> int = "caml_get_minor_free"

(** The collector does no work in slices and uses no huge pages, so these three give 0. *)

val get_bucket : int -> int [@@omlvm.external "caml_get_major_bucket"]
val get_credit : unit -> int [@@omlvm.external "caml_get_major_credit"]
val huge_fallback_count : unit -> int [@@omlvm.external "caml_gc_huge_fallback_count"]

(** {1 Finalisers and alarms}

    They run after a major collection, on top of the code that they interrupt. *)

val finalise : ('a -> unit) -> 'a -> unit
val finalise_last : (unit -> unit) -> 'a -> unit
val finalise_release : unit -> unit

type alarm

val create_alarm : (unit -> unit) -> alarm
val delete_alarm : alarm -> unit

(** There is no log of events, so these do nothing. *)

val eventlog_pause : unit -> unit [@@omlvm.external "caml_eventlog_pause"]
val eventlog_resume : unit -> unit [@@omlvm.external "caml_eventlog_resume"]

(** Sampling cannot be started from a program: [start] raises [Failure]. *)
module Memprof : sig
  (*$ since 5.2 *)
  type t
  (*$ end *)

  type allocation_source = Normal | Marshal | Custom

  type allocation = private {
    n_samples : int;
    size : int;
    source : allocation_source;
    callstack : Printexc.raw_backtrace;
  }

  type ('minor, 'major) tracker = {
    alloc_minor : allocation -> 'minor option;
    alloc_major : allocation -> 'major option;
    promote : 'minor -> 'major option;
    dealloc_minor : 'minor -> unit;
    dealloc_major : 'major -> unit;
  }

  val null_tracker : ('minor, 'major) tracker
  (*$ until 4.13 *)
  val start : sampling_rate:float -> ?callstack_size:int -> ('minor, 'major) tracker -> unit
  (*$ since 5.2 *)
  val start : sampling_rate:float -> ?callstack_size:int -> ('minor, 'major) tracker -> t
  val discard : t -> unit
  (*$ end *)
  val stop : unit -> unit
end
