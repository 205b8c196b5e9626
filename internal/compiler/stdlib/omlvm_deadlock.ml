open Omlvm_threads

external stop : string -> 'a = "threads_deadlock"
external as_backtrace : int array -> Printexc.raw_backtrace = "%identity"

let most_shown = 20
let depth = 4 * most_shown
let name_of slot = Option.value (Printexc.Slot.name slot) ~default:""

(* A thread's stack goes on into the scheduler's, and that into the main thread's. *)
let rec own_frames = function
  | [] -> []
  | slot :: _ when name_of slot = "Omlvm_scheduler.live" -> []
  | slot :: outer when String.starts_with ~prefix:"Omlvm_" (name_of slot) -> own_frames outer
  | slot :: outer -> slot :: own_frames outer

let describe_frame slot =
  match Printexc.Slot.location slot with
  | None -> "  in " ^ name_of slot
  | Some { filename; line_number; start_char; end_char; _ } ->
    Printf.sprintf "  in %s, file \"%s\", line %d, characters %d-%d" (name_of slot) filename line_number
      start_char end_char

let describe_stack callstack =
  let slot_at i = Printexc.convert_raw_backtrace_slot (Printexc.get_raw_backtrace_slot callstack i) in
  let frames = own_frames (List.init (Printexc.raw_backtrace_length callstack) slot_at) in
  let shown = List.map describe_frame (List.filteri (fun i _ -> i < most_shown) frames) in
  if List.length frames > most_shown then shown @ [ "  ..." ] else shown

let callstack_of thread =
  match thread.fiber with
  | Some fiber when not thread.is_on_stack -> as_backtrace (Omlvm_fiber.frames (fiber :: thread.within) depth)
  | Some _ | None -> as_backtrace [||]

let describe_thread thread callstack =
  let domain = if thread.domain.number = 0 then "" else " of domain " ^ string_of_int thread.domain.number in
  let plight =
    if thread.state = Waiting then "waits for " ^ thread.waits_for ^ thread.detail ()
    else "cannot run until a finaliser, a signal handler or a call from the host returns in another thread"
  in
  Printf.sprintf "Thread %d%s %s" thread.id domain plight :: describe_stack callstack

let report running =
  let own_callstack = Printexc.get_callstack depth in
  let describe thread = describe_thread thread (if thread == running then own_callstack else callstack_of thread) in
  stop (String.concat "\n" ("no thread can go on" :: List.concat_map describe (all ())))
