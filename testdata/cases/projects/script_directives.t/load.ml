let () =
  try Topdirs.dir_directory (Sys.getenv "OCAML_TOPLEVEL_PATH")
  with Not_found -> ()
;;
#use "topfind"
#thread
#require "str,unix"
#load "Str.cma"
#directory "lib"
#load "stack.cmo"
#use "where.ml"
let () = print_endline Stack.mine; print_endline where
