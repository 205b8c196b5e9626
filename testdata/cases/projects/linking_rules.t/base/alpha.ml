exception Stop

let () = if Filename.basename Sys.argv.(0) = "main.exe" then print_endline "base.alpha"
let one = ref 1
let check () = assert (!one = 2)
