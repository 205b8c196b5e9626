let () =
  let sleep n = Thread.delay (0.02 *. float n); Printf.printf "%d\n%!" n in
  ignore (Thread.create sleep 5000);
  List.iter Thread.join (List.map (Thread.create sleep) [ 1; 2; 3 ])

(* A sleeper wakes while another thread only yields. *)
let () =
  let is_awake = ref false in
  let sleeper = Thread.create (fun () -> Unix.sleepf 0.001; is_awake := true) () in
  while not !is_awake do Thread.yield () done;
  Thread.join sleeper
