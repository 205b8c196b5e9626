open Event

(* The sieve of Eratosthenes, with a thread for each prime. *)
let () =
  let rec filter p input output =
    let n = sync (receive input) in
    if n mod p <> 0 then sync (send output n);
    filter p input output
  in
  let rec sieve input count =
    if count > 0 then begin
      let p = sync (receive input) and output = new_channel () in
      Printf.printf "%d " p;
      ignore (Thread.create (filter p input) output);
      sieve output (count - 1)
    end
  in
  let numbers = new_channel () in
  ignore (Thread.create (fun () -> for n = 2 to max_int do sync (send numbers n) done) ());
  sieve numbers 12;
  print_newline ()

let noisy name event = wrap_abort event (fun () -> print_endline ("aborted " ^ name))

let () =
  let a = new_channel () and b = new_channel () in
  Printf.printf "%b\n" (poll (noisy "poll" (receive a)) = None);
  let sender = Thread.create (fun () -> sync (send b 20)) () in
  let either = noisy "both" (choose [ noisy "a" (receive a); noisy "b" (wrap (receive b) succ) ]) in
  Printf.printf "%d\n" (sync (wrap either (fun n -> 2 * n)));
  Thread.join sender;
  (* The offer on [a] is void now. *)
  Printf.printf "%b\n" (poll (send a 1) = None);
  let calls = ref 0 in
  let counted = guard (fun () -> incr calls; always !calls) in
  let first = sync counted in
  Printf.printf "%d %d\n" first (select [ receive a; counted ])

(* A thread does not meet itself, and two that offer both meet once. *)
let () =
  let c = new_channel () and outcomes = ref [] in
  let meet () =
    let outcome = select [ wrap (send c ()) (fun () -> "sent"); wrap (receive c) (fun () -> "received") ] in
    outcomes := outcome :: !outcomes
  in
  let other = Thread.create meet () in
  meet ();
  Thread.join other;
  print_endline (String.concat " " (List.sort compare !outcomes))

(* No choice is always passed over. *)
let () =
  let picks = List.init 100 (fun _ -> select [ always 0; always 1; always 2 ]) in
  List.iter print_int (List.sort_uniq compare picks)
