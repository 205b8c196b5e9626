(* Three threads each send a square over one channel. *)
let () =
  let squares = Event.new_channel () in
  let work n = Event.sync (Event.send squares (n * n)) in
  let workers = List.map (Thread.create work) [1; 2; 3] in
  let results = List.map (fun _ -> Event.sync (Event.receive squares)) workers in
  Printf.printf "%d\n" (List.fold_left ( + ) 0 results)
