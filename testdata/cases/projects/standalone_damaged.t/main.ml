let () = Printf.printf "%s in %s\n" Sys.argv.(0) (Filename.basename Sys.executable_name)
let () = if Array.length Sys.argv > 1 then raise Exit
