(* To synchronise, an event is flattened to its basic exchanges. If one has a partner, it happens.
   Otherwise the thread leaves one ticket on all their channels, and the first partner to come
   settles which it is. Wrappers run afterwards, in the thread that asked for them. *)

open Omlvm_threads
module Scheduler = Omlvm_scheduler

(* A thread that waits leaves a function, by which its partner completes the exchange. *)
type 'a channel = { senders : (unit -> 'a) line; receivers : ('a -> unit) line }

(* An exchange that has happened gives a function, which computes its result. *)
type 'a exchange = {
  attempt : unit -> (unit -> 'a) option;
  offer : ticket -> ((unit -> 'a) -> unit) -> unit;
}

type +'a event =
  | Exchange of 'a exchange
  | Choice of 'a event list
  | Abortable of 'a event * (unit -> unit)
  | Guarded of (unit -> 'a event)

let new_channel () = { senders = new_line (); receivers = new_line () }
let always v = Exchange { attempt = (fun () -> Some (fun () -> v)); offer = (fun _ _ -> ()) }

let send channel v =
  let attempt () = Option.map (fun deliver -> deliver v; ignore) (wake_first channel.receivers) in
  let offer ticket settle = join_line channel.senders ticket (fun () -> settle ignore; v) in
  Exchange { attempt; offer }

let receive channel =
  let attempt () = Option.map (fun take -> Fun.const (take ())) (wake_first channel.senders) in
  let offer ticket settle = join_line channel.receivers ticket (fun v -> settle (Fun.const v)) in
  Exchange { attempt; offer }

let choose events = Choice events
let wrap_abort event on_abort = Abortable (event, on_abort)
let guard make = Guarded make

let rec wrap event f =
  match event with
  | Exchange { attempt; offer } ->
    let then_f result () = f (result ()) in
    Exchange
      { attempt = (fun () -> Option.map then_f (attempt ()));
        offer = (fun ticket settle -> offer ticket (fun result -> settle (then_f result))) }
  | Choice events -> Choice (List.rev (List.rev_map (fun event -> wrap event f) events))
  | Abortable (event, on_abort) -> Abortable (wrap event f, on_abort)
  | Guarded make -> Guarded (fun () -> wrap (make ()) f)

(* An action that is due unless the exchange that happens is numbered from [first] to [last]. *)
type abort = { first : int; last : int; action : unit -> unit }

let flatten event =
  let exchanges = ref [] and count = ref 0 and aborts = ref [] in
  let rec visit = function
    | Exchange exchange ->
      exchanges := exchange :: !exchanges;
      incr count
    | Choice events -> List.iter visit events
    | Guarded make -> visit (make ())
    | Abortable (event, action) ->
      let first = !count in
      visit event;
      aborts := { first; last = !count - 1; action } :: !aborts
  in
  visit event;
  (Array.of_list (List.rev !exchanges), !aborts)

(* Each choice starts its search at another place, so that no exchange is always passed over. *)
let choices = ref 0

let starting_place count =
  incr choices;
  ((!choices * 0x278d_de6e_5fd2_9f05) lsr 32) mod count

(* Returns the number of the exchange that has happened, with its result. *)
let attempt_any exchanges =
  let count = Array.length exchanges in
  let start = if count > 1 then starting_place count else 0 in
  let rec from tried =
    if tried = count then None
    else
      let number = (start + tried) mod count in
      match exchanges.(number).attempt () with
      | Some result -> Some (number, result)
      | None -> from (tried + 1)
  in
  from 0

let await_any exchanges =
  let settled = ref (attempt_any exchanges) in
  let offer ticket number exchange = exchange.offer ticket (fun result -> settled := Some (number, result)) in
  if Option.is_none !settled then Scheduler.wait "an event" (fun ticket -> Array.iteri (offer ticket) exchanges);
  Option.get !settled

let abort_all_but number aborts =
  List.iter (fun { first; last; action } -> if number < first || number > last then action ()) aborts

let sync event =
  let exchanges, aborts = flatten event in
  let number, result = Scheduler.exclusively await_any exchanges in
  abort_all_but number aborts;
  result ()

let select events = sync (Choice events)

let poll event =
  let exchanges, aborts = flatten event in
  match Scheduler.exclusively attempt_any exchanges with
  | Some (number, result) ->
    abort_all_but number aborts;
    Some (result ())
  | None ->
    abort_all_but (-1) aborts;
    None
