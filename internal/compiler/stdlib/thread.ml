open Omlvm_threads
module Scheduler = Omlvm_scheduler

type t = thread

let self () = shared.current
let id thread = thread.id

let complain what e backtrace =
  (try flush stdout with Sys_error _ -> ());
  prerr_string ("Thread " ^ string_of_int shared.current.id ^ what ^ Printexc.to_string e ^ "\n");
  Printexc.print_raw_backtrace stderr backtrace;
  flush stderr

let report e backtrace = complain " killed on uncaught exception " e backtrace

(*$ until 4.13 *)
let run f x = try ignore (f x) with e -> report e (Printexc.get_raw_backtrace ())

external halt : int -> 'a = "unix_exit"

(* The program then ends as OCaml's does, with nothing flushed and no function of [at_exit] called. *)
let exit () =
  Scheduler.quit ();
  halt 0

let kill _ = invalid_arg "Thread.kill: not implemented"
let wait_read _ = ()
let wait_write _ = ()
(*$ since 4.14 *)
exception Exit

let default_uncaught_exception_handler e = report e (Printexc.get_raw_backtrace ())
let handler = ref default_uncaught_exception_handler
let set_uncaught_exception_handler f = handler := f

let handle e =
  let backtrace = Printexc.get_raw_backtrace () in
  try !handler e with
  | Exit -> ()
  | failure ->
    let its_backtrace = Printexc.get_raw_backtrace () in
    report e backtrace;
    complain " uncaught exception handler raised " failure its_backtrace

let run f x =
  try ignore (f x) with
  | Exit -> ()
  | e -> handle e

let exit () = raise Exit
(*$ end *)

let create f x = Scheduler.spawn (fun () -> shared.current.domain) (fun () -> run f x)

let await_end thread =
  if thread.state <> Ended then
    Scheduler.wait ("the end of thread " ^ string_of_int thread.id) (fun ticket -> join_line thread.joiners ticket ())

let join thread = Scheduler.exclusively await_end thread
let yield = Scheduler.yield

(* Even the shortest sleep lets the others run. *)
let delay seconds =
  Unix.sleepf seconds;
  if seconds <= 0. then yield ()

let select = Unix.select
let wait_timed_read fd seconds = select [ fd ] [] [] seconds <> ([], [], [])
let wait_timed_write fd seconds = select [] [ fd ] [] seconds <> ([], [], [])
let wait_pid pid = Unix.waitpid [] pid
let sigmask = Unix.sigprocmask

let wait_signal signals =
  ignore (sigmask SIG_BLOCK []); (* the host then has its table of signals *)
  Omlvm_unix.ask_number "sigwait" (Array.of_list signals)
