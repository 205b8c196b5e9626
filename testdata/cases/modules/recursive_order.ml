(* A module without a placeholder is evaluated after those of its kind that it names. *)
module rec First : sig val x : int end = struct let () = print_endline "First" let x = Third.z + 1 end
and Safe : sig val f : unit -> int val l : int Lazy.t end = struct
  let () = print_endline "Safe"
  let f () = First.x + Second.y
  let l = lazy (Safe.f () * 2)
end
and Second : sig val y : int val g : unit -> int end = struct let () = print_endline "Second" let y = 10 let g = Safe.f end
and Third : sig val z : int end = struct let () = print_endline "Third" let z = 100 end

let () = Printf.printf "%d %d\n" (Second.g ()) (Lazy.force Safe.l)

let () =
  try
    let module M = struct
      module rec Early : sig val v : int end = struct let v = Late.f () end
      and Late : sig val f : unit -> int end = struct let f () = 1 end
    end in
    print_int M.Early.v
  with Undefined_recursive_module _ -> print_endline "undefined"
