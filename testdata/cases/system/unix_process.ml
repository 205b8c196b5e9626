(* Pipes, child processes, redirection, the environment and signals. *)
open Unix

let show name f = Printf.printf "%s: %s\n%!" name (try f () with e -> Printexc.to_string e)

let status = function
  | WEXITED n -> "exited " ^ string_of_int n
  | WSIGNALED n -> "signaled " ^ string_of_int n
  | WSTOPPED n -> "stopped " ^ string_of_int n

let rec lines ic = match input_line ic with line -> line ^ "|" ^ lines ic | exception End_of_file -> ""
let output_of command = let ic = open_process_in command in let text = lines ic in text ^ status (close_process_in ic)
let receive fd = let b = Bytes.create 100 in Bytes.sub_string b 0 (read fd b 0 100)

let () =
  show "printer" (fun () -> raise (Unix_error (EUNKNOWNERR 999, "a\"b", "c\n")));
  show "name" (fun () -> Printexc.exn_slot_name (Unix_error (EIO, "", "")));
  show "messages" (fun () -> String.concat ", " (List.map error_message [ E2BIG; EWOULDBLOCK; EOVERFLOW; EUNKNOWNERR 999; EUNKNOWNERR 0 ]));
  show "system" (fun () -> status (system "echo from the child; exit 3"));
  show "killed" (fun () -> status (system "kill -TERM $$"));
  show "missing" (fun () -> string_of_int (create_process "no-such-program" [| "x" |] stdin stdout stderr));
  show "not executable" (fun () -> string_of_int (create_process "/dev/null" [| "x" |] stdin stdout stderr));
  show "no interpreter" (fun () ->
      let path, oc = Filename.open_temp_file ~perms:0o700 "unix" "" in
      close_out oc;
      match Fun.protect (fun () -> create_process path [| "x" |] stdin stdout stderr) ~finally:(fun () -> unlink path) with
      | _ -> "started"
      | exception Unix_error ((ENOEXEC | EACCES | EUNKNOWNERR _), _, _) -> "refused");
  show "equals in a name" (fun () -> putenv "UNIX_A=b" "c"; getenv "UNIX_A");
  show "no duration" (fun () -> sleepf nan; "slept");
  show "no child" (fun () -> status (snd (waitpid [] (getpid ()))));
  show "both ways" (fun () ->
      let ic, oc = open_process "tr a-z A-Z" in
      output_string oc "hello\n";
      close_out oc;
      let text = lines ic in
      text ^ status (close_process (ic, oc)));
  show "full" (fun () ->
      let ((ic, _, errors) as process) = open_process_full "echo $A; echo $HOME. >&2" [| "A=1" |] in
      let text = lines ic in
      let complaints = lines errors in
      text ^ complaints ^ status (close_process_full process));
  show "closed twice" (fun () ->
      let ic = open_process_args_in "sh" [| "sh"; "-c"; "exit 1" |] in
      ignore (close_process_in ic);
      status (close_process_in ic));
  show "putenv" (fun () ->
      putenv "UNIX_TEST" "set";
      ignore (Sys.command "echo $UNIX_TEST for Sys");
      Sys.getenv "UNIX_TEST" ^ output_of "echo $UNIX_TEST" ^ string_of_bool (Array.mem "UNIX_TEST=set" (environment ())));
  show "stop and kill" (fun () ->
      let exit, entrance = pipe ~cloexec:true () in
      let pid = create_process "cat" [| "cat" |] exit stdout stderr in
      let running = fst (waitpid [ WNOHANG ] pid) in
      kill pid Sys.sigstop;
      let stopped = snd (waitpid [ WUNTRACED ] pid) in
      kill pid Sys.sigkill;
      let ended, how = wait () in
      List.iter close [ exit; entrance ];
      Printf.sprintf "%d, %s, %b, %s" running (status stopped) (ended = pid) (status how));
  show "inheritance" (fun () ->
      let try_with cloexec =
        let exit, entrance = pipe ~cloexec () in
        ignore (system (Printf.sprintf "exec 2>/dev/null; echo inherited >/dev/fd/%d" (Obj.magic entrance : int)));
        close entrance;
        let text = receive exit in
        close exit;
        String.escaped text
      in
      let kept = try_with false in
      kept ^ "," ^ try_with true);
  show "dup2 onto stdout" (fun () ->
      let saved = dup ~cloexec:true stdout and exit, entrance = pipe ~cloexec:true () in
      dup2 entrance stdout;
      print_string "own ";
      flush Stdlib.stdout;
      ignore (Sys.command "printf 'Sys '");
      ignore (system "printf Unix");
      dup2 saved stdout;
      List.iter close [ saved; entrance ];
      let text = lines (in_channel_of_descr exit) in
      close exit;
      text);
  show "much data" (fun () ->
      let ic, oc = open_process "wc -c" in
      let count = write (descr_of_out_channel oc) (Bytes.make 200_000 'x') 0 200_000 in
      close_out oc;
      let text = String.trim (input_line ic) in
      Printf.sprintf "%d %s %s" count text (status (close_process (ic, oc))));
  let exit, entrance = pipe ~cloexec:true () in
  let ready timeout = let r, w, _ = select [ exit ] [] [] timeout in string_of_int (List.length r + List.length w) in
  show "empty" (fun () -> ready 0.002);
  show "wrong end" (fun () -> receive entrance);
  show "seek" (fun () -> string_of_int (lseek exit 0 SEEK_CUR));
  set_nonblock exit;
  show "nonblocking" (fun () -> receive exit);
  show "nonblocking channel" (fun () -> input_line (in_channel_of_descr exit));
  clear_nonblock exit;
  show "order" (fun () ->
      let other = dup entrance in
      let _, writers, _ = select [] [ entrance; other ] [] 0. in
      close other;
      string_of_bool (writers = [ other; entrance ]));
  Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> print_string "(alarm) "));
  let soon () = ignore (setitimer ITIMER_REAL { it_interval = 0.; it_value = 0.03 }) in
  show "alarm" (fun () -> ignore (alarm 100); string_of_int (alarm 0));
  Sys.set_signal Sys.sigalrm (Signal_handle ignore);
  let repeatedly period = ignore (setitimer ITIMER_REAL { it_interval = period; it_value = period }) in
  repeatedly 0.005;
  show "read interrupted" (fun () -> receive exit);
  show "select interrupted" (fun () -> ready (-1.));
  show "sleep goes on" (fun () -> let start = gettimeofday () in sleepf 0.03; string_of_bool (gettimeofday () -. start >= 0.029));
  repeatedly 0.;
  Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> raise Exit));
  show "handler raises" (fun () -> soon (); sleep 100; "slept");
  Sys.set_signal Sys.sigusr1 (Signal_handle (fun _ -> print_string "(usr1) "));
  show "blocked" (fun () ->
      ignore (sigprocmask SIG_BLOCK [ Sys.sigusr1 ]);
      kill (getpid ()) Sys.sigusr1;
      let pending = sigpending () in
      print_string "(sent) ";
      ignore (sigprocmask SIG_UNBLOCK [ Sys.sigusr1 ]);
      string_of_bool (pending = [ Sys.sigusr1 ]));
  set_nonblock entrance;
  show "full pipe" (fun () -> string_of_bool (write entrance (Bytes.create 2_000_000) 0 2_000_000 < 2_000_000));
  show "still full" (fun () -> string_of_int (write entrance (Bytes.create 5000) 0 5000));
  close exit;
  Sys.set_signal Sys.sigpipe Signal_ignore;
  show "broken pipe" (fun () -> string_of_int (write_substring entrance "x" 0 1));
  show "named pipe" (fun () ->
      let path = Filename.temp_file "unix" "" in
      unlink path;
      mkfifo path 0o600;
      let oc = open_process_out ("cat >" ^ Filename.quote path) in
      output_string oc "through";
      flush oc;
      let fd = openfile path [ O_RDONLY ] 0 in
      let text = receive fd in
      unlink path;
      text ^ " " ^ status (close_process_out oc));
  show "closed channel" (fun () -> let oc = out_channel_of_descr entrance in close_out oc; ignore (descr_of_out_channel oc); "open");
  show "not a terminal" (fun () -> string_of_int (tcgetattr (openfile "/dev/null" [ O_RDONLY ] 0)).c_vmin);
  show "users" (fun () -> Printf.sprintf "%s %d %d" (getpwuid 0).pw_name (getpwnam "root").pw_uid (getgrnam (getgrgid 0).gr_name).gr_gid);
  show "no user" (fun () -> (getpwnam "no such user").pw_dir);
  show "labels" (fun () -> string_of_int (UnixLabels.write_substring stdout ~len:3 ~pos:1 ~buf:"abcdef"));
  print_string "never flushed";
  execvp "echo" [| "echo"; "replaced" |]
