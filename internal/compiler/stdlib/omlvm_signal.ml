(* The host keeps each signal's action, and this module its handler. The machine passes every signal
   that it takes to [dispatch]. *)

type behavior = Signal_default | Signal_ignore | Signal_handle of (int -> unit)

external listen_with : (int -> unit) -> unit = "signal_listen"
external own_number : int -> int = "signal_number"
external set_action : int -> int -> unit = "signal_set_action"
external raise_own : int -> bool = "signal_raise"
external block : int list -> unit = "signal_block"
external blocked : unit -> int list = "signal_blocked"
external pending_now : unit -> int list = "signal_pending"
external block_and_wait : int list -> unit = "signal_suspend"
external start : int -> int -> int -> bool = "timer_start"
external left : int -> float = "timer_left"

(* The behaviors that have been set, by the number that a handler is given. *)
let behaviors : (int * behavior) list ref = ref []
let behavior_of number = match List.assq_opt number !behaviors with Some b -> b | None -> Signal_default

let delivered = ref 0

let dispatch number =
  incr delivered;
  match behavior_of number with
  | Signal_handle handler -> handler number
  | Signal_default | Signal_ignore -> ()

let listen () = listen_with dispatch
let remember number behavior = behaviors := (number, behavior) :: List.remove_assq number !behaviors
let sigkill = -7
let sigstop = -16

let signal given behavior =
  let number = own_number given in
  if number = 0 then invalid_arg "Sys.signal: unavailable signal";
  if number = sigkill || number = sigstop then raise (Sys_error "Invalid argument");
  let previous = behavior_of number in
  (* A signal may be delivered as soon as the host knows. *)
  remember number behavior;
  listen ();
  set_action number (match behavior with Signal_default -> 0 | Signal_ignore -> 1 | Signal_handle _ -> 2);
  previous

let send_to_self number =
  listen ();
  raise_own number

let own_mask = ref []
let has_masked = ref false

let set_own_mask numbers =
  own_mask := numbers;
  has_masked := true;
  block numbers

let mask how numbers =
  listen ();
  let previous = blocked () and numbers = List.map own_number numbers in
  (match how with
   | 0 -> set_own_mask numbers
   | 1 -> set_own_mask (numbers @ previous)
   | _ -> set_own_mask (List.filter (fun number -> not (List.memq number numbers)) previous));
  previous

let pending () = pending_now ()

(* The host's own wait would hold up the other threads. *)
let wait_among_threads numbers =
  let before = !delivered in
  set_own_mask (List.map own_number numbers);
  while !delivered = before do Omlvm_hooks.await_retry () done

let suspend numbers =
  listen ();
  let previous = blocked () in
  match if Option.is_some Omlvm_hooks.threads.current then wait_among_threads numbers else block_and_wait numbers with
  | () -> set_own_mask previous
  | exception raised -> set_own_mask previous; raise raised

let pause () = suspend (blocked ())

(* Timers *)

let intervals = [| 0.; 0.; 0. |]
let timer which = (intervals.(which), left which)

(* Rounds up to a microsecond, so that a short time does not stop the timer. *)
let nanoseconds seconds = 1000 * truncate (ceil (min seconds 1e9 *. 1e6))

let set_timer which ~interval ~value =
  listen ();
  let started = start which (nanoseconds interval) (nanoseconds value) in
  if started then intervals.(which) <- interval;
  started
