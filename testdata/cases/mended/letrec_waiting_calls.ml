(* The checker accepts these calls because they run no code and read no argument
   before the omitted ~b arrives. Lowering must keep to that. *)
let waits ~a ~b ~c = a () + b + c
let rec plain = waits ~a:(fun () -> List.length later) ~c:1
and later = [ ref 1; ref 2 ]

let splits ~a:(cell, n) ~b ~c = !cell + n + b + c
let rec split = splits ~a:pair ~c:1
and pair = (ref 10, 20)

let defaults ~a ?(n = a ()) ~b ~c () = n + b + c
let rec defaulted = defaults ~a:(fun () -> List.length items) ?n:None ~c:1
and items = [ ref 1; ref 2; ref 3 ]

module Inner = struct let waits ~a ~b ~c = a () + b + c end
let rec qualified = Inner.waits ~a:(fun () -> List.length rest) ~c:1
and rest = [ ref 1; ref 2; ref 3; ref 4 ]

let () = Printf.printf "%d %d %d %d\n" (plain ~b:100) (split ~b:100) (defaulted ~b:100 ()) (qualified ~b:100)
