type state = Running | Ready | Waiting | Ended

type thread = {
  id : int;
  domain : domain;
  mutable state : state;
  mutable waits_for : string;
  mutable fiber : Omlvm_fiber.t option;
  mutable within : Omlvm_fiber.t list;
  mutable younger : thread option;
  mutable older : thread option;
  mutable body : (unit -> unit) option;
  mutable is_on_stack : bool;
  mutable ticket : ticket option;
  mutable detail : unit -> string;
  mutable has_signal : bool;
  mutable blocked_signals : int list;
  joiners : unit line;
}

and domain = {
  number : int;
  locals : Omlvm_local.values;
  ready : thread Queue.t;
  mutable paused : thread option;
  mutable has_place : bool;
  mutable steps_used : int;
  mutable members : int;
  followers : unit line;
}

and ticket = { holder : thread; mutable is_valid : bool }

(* A ticket that was used elsewhere stays until it comes first, or until the line reaches the length
   at which it is swept. *)
and 'a line = { places : (ticket * 'a) Queue.t; mutable sweep_at : int }

type shared = {
  mutable busy : bool;
  mutable stopped : bool;
  mutable current : thread;
  main : thread;
  mutable count : int;
  mutable catch_up : unit -> unit;
}

let least_sweep = 16
let new_line () = { places = Queue.create (); sweep_at = least_sweep }

let blank_domain number locals =
  { number; locals; ready = Queue.create (); paused = None; has_place = false; steps_used = 0;
    members = 0; followers = new_line () }

let blank_thread id domain =
  { id; domain; state = Running; waits_for = ""; fiber = None; within = []; younger = None;
    older = None; body = None; is_on_stack = false; ticket = None; detail = (fun () -> "");
    has_signal = false; blocked_signals = []; joiners = new_line () }

let shared =
  let domain = { (blank_domain 0 Omlvm_local.nothing) with members = 1 } in
  let main = { (blank_thread 0 domain) with is_on_stack = true } in
  { busy = false; stopped = false; current = main; main; count = 1; catch_up = ignore }

(* Turns *)

(* The domains that have a thread that is ready. *)
let round : domain Queue.t = Queue.create ()

let enlist domain =
  if not domain.has_place then begin
    domain.has_place <- true;
    Queue.add domain round
  end

let make_ready thread =
  thread.state <- Ready;
  Queue.add thread thread.domain.ready;
  enlist thread.domain

let pause thread =
  thread.state <- Ready;
  thread.domain.paused <- Some thread;
  enlist thread.domain

let any_is_ready () = not (Queue.is_empty round)
let another_domain_is_ready domain = Queue.length round > Bool.to_int domain.has_place

let take_from domain =
  match domain.paused with
  | Some _ as thread ->
    domain.paused <- None;
    thread
  | None ->
    domain.steps_used <- 0;
    Queue.take_opt domain.ready

let next () =
  if Queue.is_empty round then None
  else begin
    let domain = Queue.take round in
    domain.has_place <- false;
    let thread = take_from domain in
    if not (Queue.is_empty domain.ready) then enlist domain;
    thread
  end

(* Waits *)

let rouse thread = if thread.state = Waiting then make_ready thread

let wake ticket =
  if ticket.is_valid then begin
    ticket.is_valid <- false;
    rouse ticket.holder
  end

let sweep line =
  for _ = 1 to Queue.length line.places do
    let place = Queue.take line.places in
    if (fst place).is_valid then Queue.add place line.places
  done;
  line.sweep_at <- least_sweep + (2 * Queue.length line.places)

let join_line line ticket value =
  if Queue.length line.places >= line.sweep_at then sweep line;
  Queue.add (ticket, value) line.places

let is_deserted line = Queue.is_empty line.places

let rec wake_first line =
  if is_deserted line then None
  else
    let ticket, value = Queue.take line.places in
    if ticket.is_valid then begin
      wake ticket;
      Some value
    end
    else wake_first line

let rec wake_all line = if Option.is_some (wake_first line) then wake_all line

(* Threads and domains *)

let youngest = ref shared.main
let last_id = ref 0
let last_domain = ref 0
let domain_count = ref 1
let has_several_domains () = !domain_count > 1

let new_domain locals =
  incr last_domain;
  blank_domain !last_domain locals

(* The fiber comes first, so that a lack of memory leaves nothing half done. *)
let add domain body =
  let fiber = Omlvm_fiber.create () in
  let thread = blank_thread (!last_id + 1) domain in
  thread.fiber <- Some fiber;
  thread.body <- Some body;
  last_id := thread.id;
  thread.older <- Some !youngest;
  !youngest.younger <- Some thread;
  youngest := thread;
  shared.count <- shared.count + 1;
  if domain.members = 0 then incr domain_count;
  domain.members <- domain.members + 1;
  make_ready thread;
  thread

let unlink thread =
  match thread.older with
  | None -> () (* the list always starts at the main thread *)
  | Some older ->
    older.younger <- thread.younger;
    (match thread.younger with
     | Some younger -> younger.older <- thread.older
     | None -> youngest := older);
    thread.older <- None;
    thread.younger <- None

let give_up_wait thread = Option.iter (fun ticket -> ticket.is_valid <- false) thread.ticket

let finish thread =
  let domain = thread.domain in
  unlink thread;
  thread.state <- Ended;
  thread.fiber <- None;
  thread.within <- [];
  shared.count <- shared.count - 1;
  domain.members <- domain.members - 1;
  if domain.members = 0 then decr domain_count;
  give_up_wait thread;
  wake_all thread.joiners;
  if domain.members <= 1 then wake_all domain.followers

let all () =
  let rec from thread younger =
    let listed = if thread.state = Ended then younger else thread :: younger in
    match thread.older with Some older -> from older listed | None -> listed
  in
  from !youngest []

(* The stop may have come in the middle of any change, so the turns are dealt afresh. *)
let recover () =
  let main = shared.main in
  let others = List.filter (fun thread -> thread != main) (all ()) in
  let lost, kept = List.partition (fun thread -> thread.is_on_stack) others in
  let leave_round { domain; _ } =
    Queue.clear domain.ready;
    domain.paused <- None;
    domain.has_place <- false
  in
  Queue.clear round;
  List.iter leave_round (main :: others);
  if main.state = Ended then begin
    shared.count <- shared.count + 1;
    main.domain.members <- main.domain.members + 1
  end;
  main.state <- Running;
  give_up_wait main;
  List.iter (fun thread -> thread.state <- Running) lost;
  List.iter make_ready kept;
  List.iter finish lost;
  shared.stopped <- false
