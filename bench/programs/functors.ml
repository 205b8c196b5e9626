(* Shortest paths and a pairing heap, written against signatures and put together by functors. *)
module type ORDERED = sig
  type t
  val compare : t -> t -> int
end

module type WEIGHT = sig
  include ORDERED
  val zero : t
  val add : t -> t -> t
  val of_int : int -> t
  val to_int : t -> int
end

module Heap (Key : ORDERED) = struct
  type 'a t = Empty | Node of Key.t * 'a * 'a t list

  let merge a b =
    match a, b with
    | Empty, h | h, Empty -> h
    | Node (ka, va, ca), Node (kb, vb, cb) ->
      if Key.compare ka kb <= 0 then Node (ka, va, b :: ca) else Node (kb, vb, a :: cb)

  let add key value h = merge (Node (key, value, [])) h

  let rec pairs = function
    | [] -> Empty
    | [ h ] -> h
    | a :: b :: rest -> merge (merge a b) (pairs rest)

  let pop = function
    | Empty -> None
    | Node (key, value, children) -> Some (key, value, pairs children)
end

module Paths (Weight : WEIGHT) = struct
  module Queue = Heap (Weight)
  module Seen = Set.Make (Int)

  let total (edges : (int * int) list array) (start : int) : int =
    let rec visit queue seen sum =
      match Queue.pop queue with
      | None -> sum
      | Some (_, node, queue) when Seen.mem node seen -> visit queue seen sum
      | Some (distance, node, queue) ->
        let extend queue (next, cost) = Queue.add (Weight.add distance (Weight.of_int cost)) next queue in
        visit (List.fold_left extend queue edges.(node)) (Seen.add node seen) (sum + Weight.to_int distance)
    in
    visit (Queue.add Weight.zero start Queue.Empty) Seen.empty 0
end

module Whole = Paths (struct
  include Int
  let of_int n = n
  let to_int n = n
end)

module Real = Paths (Float)

let size = 4000
let edges = Array.init size (fun i -> List.init 5 (fun k -> ((i * (2 * k + 3) + k * k + 1) mod size, 1 + (i * 7 + k * 13) mod 50)))

let () =
  let whole = ref 0 and real = ref 0 in
  for start = 0 to 39 do
    whole := !whole + Whole.total edges start;
    real := !real + Real.total edges (start + 100)
  done;
  Printf.printf "%d %d\n" !whole !real
