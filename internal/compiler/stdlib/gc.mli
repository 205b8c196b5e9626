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
  mutable minor_heap_size : int;
  mutable major_heap_increment : int;
  mutable space_overhead : int;
  mutable verbose : int;
  mutable max_overhead : int;
  mutable stack_limit : int;
  mutable allocation_policy : int;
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
