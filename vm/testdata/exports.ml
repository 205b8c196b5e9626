(* exports-v1.omlb is this file, built with -export -strip by the release that wrote format 1. *)
type shape = Dot | Circle of float
type point = { x : int; y : int }

let circle r = Circle r
let radius = function Dot -> 0. | Circle r -> r
let swap p = { x = p.y; y = p.x }
let sign n : [ `Minus | `Plus ] = if n < 0 then `Minus else `Plus
let table () : (string, int) Hashtbl.t = Hashtbl.create 1
let size (t : (string, int) Hashtbl.t) = Hashtbl.length t
