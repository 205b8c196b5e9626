let attempt f = try f () with e -> print_endline (Printexc.to_string e)
let in_domain f = Domain.join (Domain.spawn f)

let () =
  at_exit (fun () -> print_endline "at_exit");
  Domain.at_exit (fun () -> print_endline "the main domain ends");
  Domain.before_first_spawn (fun () -> print_endline "first");
  Domain.before_first_spawn (fun () -> print_endline "second");
  in_domain (fun () ->
      Printf.printf "%d %d %b\n" (Domain.self () :> int) (Domain.self_index ()) (Domain.is_main_domain ());
      Domain.at_exit (fun () -> print_endline "last");
      Domain.at_exit (fun () -> print_endline "latest");
      ignore (Thread.create (fun () -> Thread.delay 0.02; print_endline "its thread") ()));
  in_domain (fun () -> Printf.printf "%d %d\n" (Domain.self () :> int) (Domain.self_index ()));
  attempt (fun () -> Domain.before_first_spawn ignore);
  attempt (fun () -> in_domain (fun () -> Domain.at_exit (fun () -> failwith "action")));
  attempt (fun () -> in_domain (fun () -> Domain.at_exit (fun () -> failwith "action"); failwith "body"))

let () =
  let fresh = Domain.DLS.new_key (fun () -> ref 0) in
  let depth = Domain.DLS.new_key ~split_from_parent:succ (fun () -> 0) in
  let show () = Printf.printf "%d %d\n" !(Domain.DLS.get fresh) (Domain.DLS.get depth) in
  incr (Domain.DLS.get fresh);
  in_domain (fun () ->
      Domain.DLS.set fresh (ref 5);
      in_domain show;
      Thread.join (Thread.create show ()));
  show ()
