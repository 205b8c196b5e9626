type t = A
let cell = ref []
type t = B
module M = struct end
module M = struct exception E end
exception F;;
Printf.printf "%s %s %b %s\n" (Printexc.to_string M.E) (Printexc.to_string F) !Sys.interactive (String.concat "," (Array.to_list Sys.argv))
