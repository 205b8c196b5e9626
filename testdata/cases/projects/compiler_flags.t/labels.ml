let apply (f : int -> int) = f 20
let double ~n = 2 * n

module M : sig
  val minus : from:int -> int -> int
end = struct
  let minus a b = a - b
end

let () = Printf.printf "%d %d %d\n" (apply double) (M.minus 10 3) (M.minus 3 ~from:10)
