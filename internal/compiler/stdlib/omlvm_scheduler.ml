open Omlvm_threads
module Fiber = Omlvm_fiber
module Poller = Omlvm_poller

external register : shared -> unit = "threads_register"
external check_stack : unit -> unit = "threads_check_stack"
external run_handlers : unit -> unit = "signal_poll"
external reraise : exn -> 'a = "%reraise"

(* Lengths of time, in steps. A thread's turn is about as long as in OCaml. That of a domain is
   short, since programs expect domains to run at once, and have one spin until another acts. *)
let thread_turn = 1 lsl 23
let domain_turn = 1 lsl 14
let between_polls = 1 lsl 18

(* What a thread has of its own, besides its stack *)

(* The domain whose values the variables of Omlvm_local hold. *)
let installed = ref shared.main.domain

let install domain =
  Omlvm_local.take_out !installed.locals;
  installed := domain;
  Omlvm_local.put_in domain.locals

let become thread =
  shared.current <- thread;
  if thread.state <> Ended then thread.state <- Running;
  if thread.domain != !installed then install thread.domain;
  if thread.blocked_signals != !Omlvm_signal.own_mask then Omlvm_signal.set_own_mask thread.blocked_signals

(* The loop *)

let stop_request = Obj.repr (Fiber.Request (Obj.repr ()))

(* The first frame of each thread. The debugger and the report of a deadlock know its name. *)
let live body () =
  shared.busy <- false;
  body ();
  shared.busy <- true;
  Obj.repr (Fiber.Returned (Obj.repr ()))

(*$ until 4.13 *)
let refuse_effect _ _ = assert false
(*$ since 5.0 *)
let refuse_effect fiber e = Fiber.resume_raising fiber (Omlvm_effect.Unhandled (Obj.obj e))
(*$ end *)

(* Returns whether the thread has stopped, and not ended. An effect that none of its handlers knows
   gets no further. *)
let rec receive thread fiber within message =
  if Fiber.is_effect message then receive thread fiber [] (refuse_effect fiber message)
  else
    match (Obj.obj message : Fiber.other) with
    | Passed (inner, within) -> receive thread fiber within inner
    | Request _ ->
      if thread.within != within then thread.within <- within;
      true
    | Returned _ | Failed _ | Effect _ -> false

let start_or_resume thread fiber =
  match thread.body with
  | None ->
    thread.is_on_stack <- true;
    Fiber.resume fiber (Obj.repr ())
  | Some body ->
    Omlvm_backtrace.restore [||];
    thread.body <- None;
    thread.is_on_stack <- true;
    Fiber.start fiber (live body)

(* Only a signal handler or a lack of memory can have a thread raise, before or after its body. *)
let run thread =
  become thread;
  let fiber = Option.get thread.fiber in
  let has_stopped = try receive thread fiber [] (start_or_resume thread fiber) with _ -> false in
  shared.busy <- true;
  if has_stopped then thread.is_on_stack <- false
  else if thread.state <> Ended then finish thread

(* A signal goes to the oldest thread that does not block it. So while all wait, the host blocks
   only what each of them does. *)
let idle owner =
  let candidates () = List.filter (fun thread -> thread == owner || not thread.is_on_stack) (all ()) in
  let blocks thread signal = List.mem signal thread.blocked_signals in
  if !Omlvm_signal.has_masked then begin
    let threads = candidates () in
    let is_blocked signal = List.for_all (fun thread -> blocks thread signal) threads in
    Omlvm_signal.set_own_mask (List.filter is_blocked !Omlvm_signal.own_mask)
  end;
  match Poller.idle () with
  | Polled -> ()
  | Hopeless -> Omlvm_deadlock.report owner
  | Signalled ->
    let pending = Omlvm_signal.pending () in
    let accepts thread = not (List.for_all (blocks thread) pending) in
    let thread = Option.value (List.find_opt accepts (candidates ())) ~default:owner in
    thread.has_signal <- true;
    rouse thread

(* Runs the other threads until it is the turn of [owner], which may also have ended. A thread that
   has a loop of its own further down the stack cannot run before this one returns. *)
let rec serve owner ~buried =
  match next () with
  | Some thread when thread == owner ->
    List.iter make_ready buried;
    become owner
  | Some thread when thread.is_on_stack -> serve owner ~buried:(thread :: buried)
  | Some thread ->
    run thread;
    serve owner ~buried
  | None when shared.count = 0 -> become owner
  | None ->
    idle owner;
    serve owner ~buried

(* Stopping a thread *)

(* Returns when it is the thread's turn again. *)
let suspend thread =
  let backtrace = Omlvm_backtrace.last () in
  if thread.blocked_signals != !Omlvm_signal.own_mask then thread.blocked_signals <- !Omlvm_signal.own_mask;
  if thread == shared.main || not (Fiber.can_yield ()) then serve thread ~buried:[]
  else (try ignore (Fiber.yield stop_request) with Fiber.No_scheduler -> serve thread ~buried:[]);
  Omlvm_backtrace.restore backtrace

let take_signals thread =
  thread.has_signal <- false;
  shared.busy <- false;
  Fun.protect run_handlers ~finally:(fun () -> shared.busy <- true)

(* Returns when the ticket is used, or after the handlers of signals if [yields_to_signal]. *)
let rec hold ticket what detail ~yields_to_signal =
  let thread = ticket.holder in
  thread.state <- Waiting;
  thread.waits_for <- what;
  thread.detail <- detail;
  thread.ticket <- Some ticket;
  suspend thread;
  let has_signal = thread.has_signal in
  if has_signal then take_signals thread;
  if ticket.is_valid && not (has_signal && yields_to_signal) then hold ticket what detail ~yields_to_signal

let no_detail () = ""
let new_ticket () = { holder = shared.current; is_valid = true }

let wait ?(detail = no_detail) what leave =
  let ticket = new_ticket () in
  match
    leave ticket;
    hold ticket what detail ~yields_to_signal:false
  with
  | () -> ()
  | exception e ->
    ticket.is_valid <- false;
    reraise e

let wait_for_host terms =
  let ticket = new_ticket () in
  let wait = Poller.add ticket terms in
  let is_sleep = Array.length terms = 2 && terms.(1) = 0 in
  let what = if is_sleep then "time to pass" else "the system" in
  let end_wait () =
    ticket.is_valid <- false;
    Poller.remove wait
  in
  match hold ticket what no_detail ~yields_to_signal:true with
  | () -> end_wait ()
  | exception e ->
    ignore (end_wait ());
    reraise e

let go_last () =
  if any_is_ready () then begin
    make_ready shared.current;
    suspend shared.current
  end

let give_way () =
  let thread = shared.current in
  if another_domain_is_ready thread.domain then begin
    pause thread;
    suspend thread
  end

(* Those who wait on a descriptor get one more try, since a shutdown may have come just before. *)
let release descriptor =
  if Poller.is_watched descriptor then begin
    Poller.end_waits_on descriptor Ready;
    go_last ();
    Poller.end_waits_on descriptor Closed
  end

(* Preemption *)

(* The steps between ticks, or 0 while there is one thread. *)
let period = ref 0
let steps_since_poll = ref 0

let period_needed () =
  if shared.count <= 1 then 0 else if has_several_domains () then domain_turn else between_polls

let is_registered = ref false

let rec exclusively : 'a 'b. ('a -> 'b) -> 'a -> 'b =
 fun f x ->
  check_stack ();
  shared.busy <- true;
  match
    if shared.stopped || not !is_registered then prepare ();
    f x
  with
  | result ->
    shared.busy <- false;
    result
  | exception e ->
    shared.busy <- false;
    reraise e

and prepare () =
  shared.catch_up <- exclusively ignore;
  register shared;
  is_registered := true;
  Omlvm_hooks.threads.current <-
    Some { await = exclusively wait_for_host; before_close = exclusively release };
  if shared.stopped then begin
    recover ();
    install shared.main.domain
  end

let rec tick () =
  exclusively share_time ();
  if shared.current != shared.main then Omlvm_finaliser.run_due ()

and set_period () =
  if !period <> period_needed () then begin
    period := period_needed ();
    if !period = 0 then Fiber.stop_preempting () 0 else Fiber.preempt tick !period
  end

and share_time () =
  let domain = shared.current.domain in
  steps_since_poll := !steps_since_poll + !period;
  if !steps_since_poll >= between_polls then begin
    steps_since_poll := 0;
    Poller.poll ()
  end;
  domain.steps_used <- (if Queue.is_empty domain.ready then 0 else domain.steps_used + !period);
  set_period ();
  if domain.steps_used >= thread_turn then go_last () else give_way ()

let spawn domain body =
  let start () =
    let thread = add (domain ()) body in
    thread.blocked_signals <- !Omlvm_signal.own_mask;
    set_period ();
    thread
  in
  exclusively start ()

let yield () = exclusively go_last ()
let relax () = exclusively give_way ()

let quit () =
  let leave thread =
    finish thread;
    suspend thread
  in
  exclusively leave shared.current
