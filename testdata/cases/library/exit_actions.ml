(* An action that raises does not stop the others. *)
let () =
  Format.printf "@[flushed last";
  at_exit (fun () -> print_endline "second"; exit 0);
  at_exit (fun () -> print_endline "first"; raise Exit)
