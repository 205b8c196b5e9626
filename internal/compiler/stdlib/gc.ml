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

external minor : unit -> unit = "gc_minor"
external major : unit -> unit = "gc_major"
external full_major : unit -> unit = "gc_major"
external compact : unit -> unit = "gc_major"

(* The collector's totals, with sizes in words. *)
type totals = {
  young : int;
  promoted : int;
  direct : int;
  minors : int;
  majors : int;
  old : int;
  nursery : int;
  peak : int;
}

external totals : unit -> totals = "gc_totals"

(* The old space is one block that every major collection compacts, so it has no free list. *)
let quick_stat () =
  let t = totals () in
  { minor_words = float t.young; promoted_words = float t.promoted;
    major_words = float (t.promoted + t.direct); minor_collections = t.minors;
    major_collections = t.majors; heap_words = t.old + t.nursery; heap_chunks = 1;
    live_words = t.old; live_blocks = 0; free_words = 0; free_blocks = 0; largest_free = 0;
    fragments = 0; compactions = t.majors; top_heap_words = t.peak; stack_size = 0;
    forced_major_collections = 0 }

let stat () = major (); quick_stat ()
let counters () = let s = quick_stat () in (s.minor_words, s.promoted_words, s.major_words)
let minor_words () = float (totals ()).young
let allocated_bytes () = let t = totals () in float (8 * (t.young + t.direct))
let major_slice _ = minor (); 0

let settings =
  ref
    { minor_heap_size = 262144; major_heap_increment = 15; space_overhead = 120; verbose = 0;
      max_overhead = 500; stack_limit = 1048576; allocation_policy = 2; window_size = 1;
      custom_major_ratio = 44; custom_minor_ratio = 100; custom_minor_max_size = 8192 }

let copy control = { control with verbose = control.verbose }
let get () = copy !settings
let set control = settings := copy control

let print_stat oc =
  let s = stat () in
  let line name n = output_string oc (name ^ ": " ^ string_of_int n ^ "\n") in
  line "minor_collections" s.minor_collections;
  line "major_collections" s.major_collections;
  line "minor_words" (truncate s.minor_words);
  line "promoted_words" (truncate s.promoted_words);
  line "major_words" (truncate s.major_words);
  line "top_heap_words" s.top_heap_words;
  line "heap_words" s.heap_words;
  line "live_words" s.live_words

external get_minor_free : unit -> int = "gc_minor_free"

let get_bucket i = if i < 0 then invalid_arg "Gc.get_bucket" else 0
let get_credit () = 0
let huge_fallback_count () = 0
let eventlog_pause () = ()
let eventlog_resume () = ()

external finalise : ('a -> unit) -> 'a -> unit = "gc_finalise"
external finalise_last : (unit -> unit) -> 'a -> unit = "gc_finalise_last"
external finalise_release : unit -> unit = "gc_finalise_release"

(* An alarm is the finaliser of a block that nothing holds, and sets itself again each time. *)
type alarm = { mutable active : bool; action : unit -> unit }

let rec set_alarm alarm =
  let ring _ =
    if alarm.active then begin
      set_alarm alarm;
      alarm.action ()
    end
  in
  finalise ring (ref ())

let create_alarm action =
  let alarm = { active = true; action } in
  set_alarm alarm;
  alarm

let delete_alarm alarm = alarm.active <- false

module Memprof = struct
  type t = |

  type allocation_source = Normal | Marshal | Custom

  type allocation = {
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

  let null_tracker =
    { alloc_minor = (fun _ -> None); alloc_major = (fun _ -> None); promote = (fun _ -> None);
      dealloc_minor = ignore; dealloc_major = ignore }

  let start ~sampling_rate:_ ?callstack_size:_ _ =
    failwith "Gc.Memprof.start: not available in omlvm; use omlvm run -memprofile"

  let stop () = failwith "Gc.Memprof.stop: no profile running."
  let discard : t -> unit = function _ -> .
end
