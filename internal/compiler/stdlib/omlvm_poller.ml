open Omlvm_threads

type wait = {
  ticket : ticket;
  serial : int;
  deadline : int;
  retries : bool; (* it ends at each poll, since no descriptor tells when it should *)
  watches : int array; (* pairs of a descriptor and an event *)
  mutable outcome : Omlvm_hooks.awaited;
}

type reply = { code : int; numbers : int array; texts : string array } [@@warning "-69"]

external host_call : string -> int array -> string array -> string -> int -> int -> reply = "unix_call"

(* These follow host.ErrorCode. *)
let interrupted_code = 12
let never = -1

module By_serial = Map.Make (Int)

module By_deadline = Set.Make (struct
  type t = wait

  let compare a b =
    if a.deadline = b.deadline then Int.compare a.serial b.serial else Int.compare a.deadline b.deadline
end)

(* A wait may be in both. It stays in the first until its thread runs again, so that it still
   learns that its descriptor is closed. *)
let watching : wait By_serial.t ref = ref By_serial.empty
let timed = ref By_deadline.empty
let last_serial = ref 0

let add ticket terms =
  incr last_serial;
  let wait =
    { ticket; serial = !last_serial; deadline = terms.(0); retries = terms.(1) <> 0;
      watches = Array.sub terms 2 (Array.length terms - 2); outcome = Interrupted }
  in
  if wait.retries || wait.watches <> [||] then watching := By_serial.add wait.serial wait !watching;
  if wait.deadline <> never then timed := By_deadline.add wait !timed;
  wait

let remove wait =
  watching := By_serial.remove wait.serial !watching;
  timed := By_deadline.remove wait !timed;
  wait.outcome

let conclude outcome wait =
  if wait.ticket.is_valid then wait.outcome <- outcome;
  wake wait.ticket

let rec expire now =
  match By_deadline.min_elt_opt !timed with
  | Some wait when wait.deadline <= now ->
    timed := By_deadline.remove wait !timed;
    conclude Timed_out wait;
    expire now
  | _ -> ()

(* [answers] has the time, and then a number for each pair of each wait. *)
let distribute answers waits =
  let is_met first wait =
    let next = first + (Array.length wait.watches / 2) in
    for i = first to next - 1 do
      if answers.(i) <> 0 then conclude Ready wait
    done;
    next
  in
  ignore (List.fold_left is_met 1 waits);
  expire answers.(0);
  List.iter (fun wait -> if wait.retries then conclude Ready wait) waits

let unfinished () =
  List.rev (By_serial.fold (fun _ w later -> if w.ticket.is_valid then w :: later else later) !watching [])

type idled = Polled | Signalled | Hopeless

let await deadline =
  let waits = unfinished () in
  let retries = List.exists (fun wait -> wait.retries) waits in
  let watches = List.rev (List.rev_map (fun wait -> wait.watches) waits) in
  let reply = host_call "await" (Array.concat ([| deadline; Bool.to_int retries |] :: watches)) [||] "" 0 0 in
  if reply.code = 0 then begin
    distribute reply.numbers waits;
    Polled
  end
  else if reply.code = interrupted_code then Signalled
  else Hopeless

let poll () = if not (By_serial.is_empty !watching && By_deadline.is_empty !timed) then ignore (await 0)
let idle () = await (match By_deadline.min_elt_opt !timed with Some wait -> wait.deadline | None -> never)

let is_on descriptor wait =
  let rec from i = i < Array.length wait.watches && (wait.watches.(i) = descriptor || from (i + 2)) in
  from 0

let is_watched descriptor = By_serial.exists (fun _ wait -> is_on descriptor wait) !watching

let end_waits_on descriptor outcome =
  let end_wait _ wait =
    if is_on descriptor wait then begin
      wait.outcome <- outcome;
      wake wait.ticket
    end
  in
  By_serial.iter end_wait !watching
