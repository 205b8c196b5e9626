(* Signatures reorder, drop and build fields. *)
module Full = struct
  exception Stop of int
  let a = 1
  external succ : int -> int = "%succint"
  module Inner = struct let x = 10 let y = 20 module Deep = struct let z = 30 end end
  module Same = Inner
  module Deeper = Same.Deep
  module L = List
  let a = a + 1
  class c = object method m = a end
end

module Narrow : sig
  class c : object method m : int end
  module Deeper : sig val z : int end
  module L : sig val length : 'a list -> int end
  val succ : int -> int
  module Same : sig val y : int end
  exception Stop of int
  val a : int
end = Full

let () =
  let open Narrow in
  Printf.printf "%d %d %d %d %d %d\n" a (succ 1) Same.y Deeper.z (L.length [ 1; 2 ]) (new c)#m;
  try raise (Full.Stop 3) with Stop n -> Printf.printf "%d\n" n

(* The same, where the module is known only at run time. *)
module Make (X : sig val n : int end) = struct
  module A = struct let first = X.n let second = X.n * 2 module Sub = struct let u = 0 let v = X.n * 3 end end
  module B = A
  module Pair = struct module C = B.Sub module D = C end
end

module Seen : functor (X : sig val unused : string val n : int end) -> sig
  module Pair : sig module D : sig val v : int end end
  module B : sig val second : int end
end = Make

let () =
  let module M = Seen (struct let n = 7 let unused = "" end) in
  Printf.printf "%d %d\n" M.B.second M.Pair.D.v

(* An alias of a hidden module becomes a field. *)
let hidden n =
  let module M = struct
    open struct module Secret = struct let p = n let q = n + 1 end end
    module Shown = Secret
    module Nested = struct module Again = Secret end
    include struct module Gone = struct let r = n + 2 end end
    module Kept = Gone
    module Gone = struct let r = 0 end
  end in
  Printf.printf "%d %d %d %d\n" M.Shown.q M.Nested.Again.p M.Kept.r M.Gone.r

let () = hidden 40

(* Aliases inside a parameter, includes of aliases, and packages. *)
module type LINKED = sig module P : sig val k : int end module Q = P end
module Use (X : LINKED) = struct include X let total = P.k + Q.k end
module Used = Use (struct let pad = () module P = struct let j = 0 let k = 5 end module Q = P end)
module Copy = struct include Full include Used end
module type K = sig val k : int end
let packed = [ (module Used.Q : K); (module Copy.P); (module struct let k = Copy.Deeper.z end) ]
let () = List.iter (fun (module M : K) -> Printf.printf "%d " M.k) packed; Printf.printf "%d\n" Copy.total

(* A functor that takes a functor coerces in both directions. *)
module Twice (F : functor (X : sig val b : int val a : int end) -> sig val r : int end) =
  F (struct let a = 1 let b = 2 end)
module R = Twice (functor (X : sig val a : int end) -> struct let junk = "" let r = X.a + 100 end)
let () = Printf.printf "%d\n" R.r
