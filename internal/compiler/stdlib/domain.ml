(*$ since 5.0 *)
open Omlvm_threads
module Local = Omlvm_local
module Scheduler = Omlvm_scheduler

module DLS = struct
  type 'a key = { index : int; initial : unit -> 'a }
  type inherited = Inherited : 'a key * ('a -> 'a) -> inherited

  (* The running domain's values, by the index of their key. *)
  let slots : Obj.t option array Local.t = Local.create [||] ~for_child:(fun _ -> [||])
  let key_count = ref 0
  let inherited = ref []

  let new_key ?split_from_parent initial =
    let key = { index = !key_count; initial } in
    incr key_count;
    (match split_from_parent with
     | Some split -> inherited := Inherited (key, split) :: !inherited
     | None -> ());
    key

  (* Another thread of the domain may have got there first. *)
  let grow () =
    let old = slots.value in
    let larger = Array.append old (Array.make !key_count None) in
    if slots.value == old then slots.value <- larger

  let rec set key v =
    if key.index < Array.length slots.value then slots.value.(key.index) <- Some (Obj.repr v)
    else begin
      grow ();
      set key v
    end

  let find key = if key.index < Array.length slots.value then slots.value.(key.index) else None

  (* If the function sets the key itself, that value stays. *)
  let initialise key =
    let v = key.initial () in
    match find key with
    | Some earlier -> Obj.obj earlier
    | None ->
      set key v;
      v

  let get key = match find key with Some v -> Obj.obj v | None -> initialise key

  (* Runs in the parent, and returns what the child is to run. *)
  let bequeath () =
    let derive (Inherited (key, split)) =
      let v = split (get key) in
      fun () -> set key v
    in
    List.map derive !inherited
end

type id = int
type 'a t = { group : domain; outcome : ('a, exn * Printexc.raw_backtrace) result option ref }

let get_id d = d.group.number
let self () = shared.current.domain.number
let is_main_domain () = self () = 0
let recommended_domain_count () = 1
let cpu_relax = Scheduler.relax

(* Indexes. The main domain has 0. *)

let own_index = Local.create 0 ~for_child:Fun.id
let self_index () = own_index.value
let last_index = ref 0
let free_indexes = ref []

let take_index () =
  match !free_indexes with
  | index :: others ->
    free_indexes := others;
    index
  | [] ->
    incr last_index;
    !last_index

(* What runs before and after *)

(* None once a domain has been spawned. *)
let preliminaries = ref (Some [])

let before_first_spawn f =
  match !preliminaries with
  | Some earlier -> preliminaries := Some (f :: earlier)
  | None -> invalid_arg "first domain already spawned"

let run_preliminaries () =
  let due = !preliminaries in
  preliminaries := None;
  Option.iter (fun latest_first -> List.iter (fun f -> f ()) (List.rev latest_first)) due

let exit_actions = Local.create [] ~for_child:(fun _ -> [])

let rec run_exit_actions () =
  match exit_actions.value with
  | [] -> ()
  | action :: earlier ->
    exit_actions.value <- earlier;
    action ();
    run_exit_actions ()

let at_exit action =
  do_domain_local_at_exit := run_exit_actions;
  exit_actions.value <- action :: exit_actions.value

(* An exception of the function hides one of the actions. *)
let outcome_of f =
  let attempt f = match f () with v -> Ok v | exception e -> Error (e, Printexc.get_raw_backtrace ()) in
  let outcome = attempt f in
  match outcome, attempt run_exit_actions with
  | Ok _, Error failure -> Error failure
  | _ -> outcome

let rec outlast_threads first =
  if first.domain.members > 1 then begin
    Scheduler.wait "the other threads of its domain" (fun ticket -> join_line first.domain.followers ticket ());
    outlast_threads first
  end

let spawn f =
  run_preliminaries ();
  let bequests = DLS.bequeath () in
  let locals = Local.for_child () in
  let outcome = ref None in
  let index = take_index () in
  let body () =
    own_index.value <- index;
    List.iter (fun bequest -> bequest ()) bequests;
    outcome := Some (outcome_of f);
    Scheduler.exclusively outlast_threads shared.current;
    free_indexes := index :: !free_indexes
  in
  let first_thread = Scheduler.spawn (fun () -> new_domain locals) body in
  { group = first_thread.domain; outcome }

let rec await_end domain =
  if domain.members > 0 then begin
    Scheduler.wait ("the end of domain " ^ string_of_int domain.number) (fun ticket ->
        join_line domain.followers ticket ());
    await_end domain
  end

let join d =
  Scheduler.exclusively await_end d.group;
  match !(d.outcome) with
  | Some (Ok v) -> v
  | Some (Error (e, backtrace)) -> Printexc.raise_with_backtrace e backtrace
  | None -> failwith "Domain.join: a limit or a cancellation has ended the domain"
