(* A timer, finalisers and an alarm interrupt a loop, and leave their marks in the heap. *)
external start_timer : int -> int -> int -> bool = "timer_start"

let marks = ref []
let turns = ref 0
let mark kind = marks := (kind, !turns) :: !marks

let round i =
  Gc.finalise (fun _ -> mark "finaliser") (ref i);
  try
    while true do
      incr turns;
      ignore (Array.make 20 i)
    done
  with Exit -> mark "caught"

let () =
  for _ = 1 to 50_000 do incr turns done; (* a replay of these polls must not ask for signals *)
  ignore (Gc.create_alarm (fun () -> mark "alarm"));
  Sys.set_signal Sys.sigalrm (Signal_handle (fun _ -> raise Exit));
  for i = 1 to 6 do
    Gc.finalise (fun _ -> mark "asked") (ref i);
    Gc.full_major ();
    try
      ignore (start_timer 0 0 8_000_000);
      round i
    with Exit -> mark "early"
  done;
  print_int (Hashtbl.hash_param 1000 1000 !marks)
