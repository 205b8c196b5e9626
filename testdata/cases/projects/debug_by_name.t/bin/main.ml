open Mylib

let () = Printf.printf "%d\n" (Day1.solve 1 + Day2.solve 2 + Day1.A.f 7 + Day1.B.f 8)
