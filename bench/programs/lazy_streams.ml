(* Hamming numbers and primes as lazy streams, and a pipeline of sequences. *)
type 'a stream = Cons of 'a * 'a stream Lazy.t

let rec map (f : 'a -> 'b) (Cons (x, rest) : 'a stream) : 'b stream = Cons (f x, lazy (map f (Lazy.force rest)))

let rec filter (keep : 'a -> bool) (Cons (x, rest) : 'a stream) : 'a stream =
  if keep x then Cons (x, lazy (filter keep (Lazy.force rest))) else filter keep (Lazy.force rest)

let rec merge (Cons (x, xs) as a : int stream) (Cons (y, ys) as b : int stream) : int stream =
  if x < y then Cons (x, lazy (merge (Lazy.force xs) b))
  else if y < x then Cons (y, lazy (merge a (Lazy.force ys)))
  else Cons (x, lazy (merge (Lazy.force xs) (Lazy.force ys)))

let rec nth (Cons (x, rest) : 'a stream) (n : int) : 'a = if n = 0 then x else nth (Lazy.force rest) (n - 1)
let rec from (n : int) : int stream = Cons (n, lazy (from (n + 1)))
let rec sieve (Cons (p, rest) : int stream) : int stream = Cons (p, lazy (sieve (filter (fun n -> n mod p <> 0) (Lazy.force rest))))

let hamming () : int stream =
  let rec all = Cons (1, lazy (merge (map (( * ) 2) all) (merge (map (( * ) 3) all) (map (( * ) 5) all)))) in
  all

let pipeline (limit : int) : int =
  Seq.unfold (fun n -> if n > limit then None else Some (n, n + 1)) 1
  |> Seq.filter (fun n -> n mod 3 <> 0)
  |> Seq.flat_map (fun n -> List.to_seq [ n; n * 2 ])
  |> Seq.map (fun n -> n land 1023)
  |> Seq.fold_left ( + ) 0

let () =
  let total = ref 0 in
  for round = 1 to 60 do
    total := !total + nth (hamming ()) (5000 + round) mod 1000
  done;
  Printf.printf "%d %d %d\n" !total (nth (sieve (from 2)) 1800) (pipeline 1_500_000)
