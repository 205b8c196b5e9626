open Omlvm_unix
open Omlvm_unix_file

(* Processes *)

type process_status = WEXITED of int | WSIGNALED of int | WSTOPPED of int

type wait_flag = WNOHANG | WUNTRACED

external _exit : int -> 'a = "unix_exit"

let fork () = not_implemented "fork"
let getpid () = ask_number "getpid" [||]
let getppid () = ask_number "getppid" [||]
let nice change = ask_number "nice" [| change |]
let setsid () = ask_number "setsid" [||]

let wait_as name (flags : wait_flag list) pid =
  let { numbers = n; _ } = check name "" (attempt "waitpid" [| pid; set_of flags |] [||]) in
  (n.(0), match n.(1) with 0 -> WEXITED n.(2) | 1 -> WSIGNALED n.(2) | _ -> WSTOPPED n.(2))

let wait () = wait_as "wait" [] (-1)
let waitpid flags pid = wait_as "waitpid" flags pid
let rec await_end pid = try snd (waitpid [] pid) with Unix_error (EINTR, _, _) -> await_end pid

(* These follow host.search. *)
type search = Exact_path | Along_path | Along_path_or_as_script

let spawn name search program arguments variables input output errors =
  check_path name program;
  if Array.exists has_nul arguments || Array.exists has_nul variables then fail EINVAL name "";
  Omlvm_mapping.write_back_all ();
  let numbers = [| input; output; errors; position search; Array.length arguments |] in
  let texts = Array.concat [ [| program |]; arguments; variables ] in
  (check name program (attempt "spawn" numbers texts)).numbers.(0)

let create_process_env program arguments variables input output errors =
  spawn "create_process" Along_path program arguments variables input output errors

let create_process program arguments input output errors =
  create_process_env program arguments (environment ()) input output errors

let shell = "/bin/sh"
let shell_arguments command = [| shell; "-c"; command |]
let system command = await_end (create_process shell (shell_arguments command) stdin stdout stderr)

(* The process may hold other machines, so it is never replaced. *)
let exec name search program arguments variables =
  match await_end (spawn name search program arguments variables stdin stdout stderr) with
  | WEXITED status -> _exit status
  | WSIGNALED signal | WSTOPPED signal -> _exit (128 + ask_number "system_signal" [| signal |])

let execv program arguments = exec "execv" Exact_path program arguments (environment ())
let execve program arguments variables = exec "execve" Exact_path program arguments variables
let execvp program arguments = exec "execvp" Along_path_or_as_script program arguments (environment ())
let execvpe program arguments variables = exec "execvpe" Along_path_or_as_script program arguments variables

(* Pipes to processes *)

let pipe ?(cloexec = false) () =
  let { numbers = ends; _ } = ask "pipe" [| bit cloexec |] in
  (ends.(0), ends.(1))

let mkfifo path permissions = change "mkfifo" path [| permissions |]

(* Starts a program with a pipe for each standard stream in [piped]. Returns the process, and our
   end of each stream. *)
let start_piped piped program arguments variables =
  let ours = [| stdin; stdout; stderr |] and theirs = [| stdin; stdout; stderr |] in
  let made = ref [] in
  let connect stream =
    let exit, entrance = pipe ~cloexec:true () in
    ours.(stream) <- (if stream = stdin then entrance else exit);
    theirs.(stream) <- (if stream = stdin then exit else entrance);
    made := stream :: !made
  in
  let close_ends ends = List.iter (fun stream -> close_quietly ends.(stream)) !made in
  match
    List.iter connect piped;
    create_process_env program arguments variables theirs.(stdin) theirs.(stdout) theirs.(stderr)
  with
  | pid ->
    close_ends theirs;
    (pid, ours)
  | exception failure ->
    close_ends theirs;
    close_ends ours;
    raise failure

(* The processes that are open, each with its channels. *)
let open_processes : (channel list * int) list ref = ref []

let remember pid channels = open_processes := (channels, pid) :: !open_processes
let is_process_of channels (its_channels, _) = List.equal ( == ) channels its_channels

let pid_of name channels =
  match List.find_opt (is_process_of channels) !open_processes with
  | Some (_, pid) -> pid
  | None -> fail EBADF name ""

let finish name channels close_channels =
  let pid = pid_of name channels in
  open_processes := List.filter (fun entry -> not (is_process_of channels entry)) !open_processes;
  close_channels ();
  await_end pid

let of_two (ic, oc) = [ of_in_channel ic; of_out_channel oc ]
let of_three (ic, oc, errors) = [ of_in_channel ic; of_out_channel oc; of_in_channel errors ]

let open_process_args_in program arguments =
  let pid, ends = start_piped [ stdout ] program arguments (environment ()) in
  let ic = in_channel_of_descr ends.(stdout) in
  remember pid [ of_in_channel ic ];
  ic

let open_process_args_out program arguments =
  let pid, ends = start_piped [ stdin ] program arguments (environment ()) in
  let oc = out_channel_of_descr ends.(stdin) in
  remember pid [ of_out_channel oc ];
  oc

let open_process_args program arguments =
  let pid, ends = start_piped [ stdout; stdin ] program arguments (environment ()) in
  let channels = (in_channel_of_descr ends.(stdout), out_channel_of_descr ends.(stdin)) in
  remember pid (of_two channels);
  channels

let open_process_args_full program arguments variables =
  let pid, ends = start_piped [ stdout; stdin; stderr ] program arguments variables in
  let channels =
    (in_channel_of_descr ends.(stdout), out_channel_of_descr ends.(stdin), in_channel_of_descr ends.(stderr))
  in
  remember pid (of_three channels);
  channels

let open_process_in command = open_process_args_in shell (shell_arguments command)
let open_process_out command = open_process_args_out shell (shell_arguments command)
let open_process command = open_process_args shell (shell_arguments command)

let open_process_full command variables =
  open_process_args_full shell (shell_arguments command) variables

let process_in_pid ic = pid_of "process_in_pid" [ of_in_channel ic ]
let process_out_pid oc = pid_of "process_out_pid" [ of_out_channel oc ]
let process_pid channels = pid_of "process_pid" (of_two channels)
let process_full_pid channels = pid_of "process_full_pid" (of_three channels)
let close_process_in ic = finish "close_process_in" [ of_in_channel ic ] (fun () -> close_in ic)

let close_process_out oc =
  finish "close_process_out" [ of_out_channel oc ] (fun () -> close_out_noerr oc)

let close_process ((ic, oc) as channels) =
  finish "close_process" (of_two channels) (fun () -> close_in ic; close_out_noerr oc)

let close_process_full ((ic, oc, errors) as channels) =
  finish "close_process_full" (of_three channels) (fun () ->
      close_in ic;
      close_out_noerr oc;
      close_in errors)

(* Signals *)

let kill pid signal =
  let is_own = (attempt "getpid" [||] [||]).numbers = [| pid |] in
  if not (is_own && Omlvm_signal.send_to_self signal) then ask_unit "kill" [| pid; signal |]

type sigprocmask_command = SIG_SETMASK | SIG_BLOCK | SIG_UNBLOCK

let sigprocmask (command : sigprocmask_command) signals = Omlvm_signal.mask (position command) signals
let sigpending = Omlvm_signal.pending
let sigsuspend = Omlvm_signal.suspend
let pause = Omlvm_signal.pause

type interval_timer = ITIMER_REAL | ITIMER_VIRTUAL | ITIMER_PROF
type interval_timer_status = { it_interval : float; it_value : float }

let getitimer (timer : interval_timer) =
  let it_interval, it_value = Omlvm_signal.timer (position timer) in
  { it_interval; it_value }

let replace_timer name timer { it_interval = interval; it_value = value } =
  if not (interval >= 0. && value >= 0.) then fail EINVAL name "";
  let previous = getitimer timer in
  if not (Omlvm_signal.set_timer (position timer) ~interval ~value) then fail EACCES name "";
  previous

let setitimer timer status = replace_timer "setitimer" timer status

(* An alarm that is still to come has at least a second left. *)
let alarm delay =
  let previous =
    replace_timer "alarm" ITIMER_REAL { it_interval = 0.; it_value = float_of_int delay }
  in
  if previous.it_value = 0. then 0 else Int.max 1 (int_of_float (Float.round previous.it_value))
