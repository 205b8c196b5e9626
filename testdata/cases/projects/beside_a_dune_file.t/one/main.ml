let () = Printf.printf "%s %d\n" __MODULE__ (Queue.length (Stdlib.Queue.create ()))
