exception Not_found of string

module String = struct let length _ = -1 end

let acosh = "mine"

module Included = struct
  include Pervasives

  let () = print_int (String.length "abc")
end

open Pervasives

let () = try raise (Not_found acosh) with Not_found text -> print_endline text
let cell : int Stdlib.ref = Pervasives.ref 1
let () = Pervasives.(output_string Stdlib.stdout (string_of_int !cell ^ "\n"))
