(*$ since 5.0 *)
type 'a t = 'a eff = ..

exception Unhandled = Omlvm_effect.Unhandled
exception Continuation_already_resumed = Omlvm_effect.Continuation_already_resumed

external perform : 'a t -> 'a = "%perform"
external erase : 'a -> 'b = "%identity"
external reraise : exn -> 'a = "%reraise"

(* Applies the function that [effc] has for an effect, or passes the effect on. *)
let choose effc e k =
  match effc e with
  | Some case -> case k
  | None -> Omlvm_effect.pass e k

(* Gives an exception a backtrace, which goes on when a fiber raises it again. *)
let with_backtrace e backtrace = try Printexc.raise_with_backtrace e backtrace with e -> e

module Deep = struct
  type nonrec ('a, 'b) continuation = ('a, 'b) continuation

  let continue k answer = erase (Omlvm_effect.continue (erase k) (erase answer))
  let discontinue k e = erase (Omlvm_effect.discontinue (erase k) e)
  let discontinue_with_backtrace k e backtrace = discontinue k (with_backtrace e backtrace)

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c. 'c t -> (('c, 'b) continuation -> 'b) option;
  }

  let handle f x retc exnc effc =
    let on_effect e k = choose (erase effc) e k in
    erase (Omlvm_effect.handle (fun () -> erase (f x)) (erase retc) (erase exnc) on_effect)

  let match_with f x { retc; exnc; effc } = handle f x retc exnc effc

  type 'a effect_handler = { effc : 'b. 'b t -> (('b, 'a) continuation -> 'a) option }

  let try_with f x { effc } = handle f x Fun.id reraise effc

  external get_callstack : ('a, 'b) continuation -> int -> Printexc.raw_backtrace
    = "caml_get_continuation_callstack"
end

module Shallow = struct
  type ('a, 'b) continuation = Omlvm_effect.continuation

  let fiber f = Omlvm_effect.suspended (erase f)

  type ('a, 'b) handler = {
    retc : 'a -> 'b;
    exnc : exn -> 'b;
    effc : 'c. 'c t -> (('c, 'a) continuation -> 'b) option;
  }

  let erase_handler { retc; exnc; effc } : Omlvm_effect.handler =
    { on_return = erase retc; on_exception = erase exnc; on_effect = (fun e k -> choose (erase effc) e k) }

  let continue_with k answer handler = erase (Omlvm_effect.continue_with k (erase answer) (erase_handler handler))
  let discontinue_with k e handler = erase (Omlvm_effect.discontinue_with k e (erase_handler handler))
  let discontinue_with_backtrace k e backtrace handler = discontinue_with k (with_backtrace e backtrace) handler

  external get_callstack : ('a, 'b) continuation -> int -> Printexc.raw_backtrace
    = "caml_get_continuation_callstack"
end
