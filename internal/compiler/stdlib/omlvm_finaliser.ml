(* Gives a finaliser with its argument. No other starts until [release]. *)
external take : unit -> ((Obj.t -> Obj.t) * Obj.t) option = "threads_take_finaliser"
external release : unit -> unit = "gc_finalise_release"
external reraise : exn -> 'a = "%reraise"

(*$ until 4.13 *)
let apply finaliser argument = finaliser argument
(*$ since 5.0 *)
(* The handlers of the code that is interrupted must not see the finaliser's effects. *)
let apply finaliser argument =
  let refuse e k = Omlvm_effect.discontinue k (Omlvm_effect.Unhandled (Obj.obj e)) in
  Omlvm_effect.handle (fun () -> finaliser argument) Fun.id reraise refuse
(*$ end *)

let rec run_due () =
  match take () with
  | None -> ()
  | Some (finaliser, argument) -> (
    match apply finaliser argument with
    | _ ->
      release ();
      run_due ()
    | exception e ->
      release ();
      reraise e)
