(* ocaml: 5.3 *)
(* Finds the longest Collatz sequence with a pool of domains, which take ranges from a shared counter. *)
let limit = 600_000
let range = 1000
let next = Atomic.make 1
let best = Domain.DLS.new_key (fun () -> (0, 0))
let rec length n steps = if n = 1 then steps else length (if n land 1 = 0 then n / 2 else (3 * n) + 1) (steps + 1)

let rec work () =
  let first = Atomic.fetch_and_add next range in
  if first > limit then Domain.DLS.get best
  else begin
    for n = first to first + range - 1 do
      let steps = length n 0 in
      if steps >= fst (Domain.DLS.get best) then Domain.DLS.set best (max (Domain.DLS.get best) (steps, n))
    done;
    work ()
  end

let () =
  let pool = List.init 4 (fun _ -> Domain.spawn work) in
  let steps, n = List.fold_left max (0, 0) (List.map Domain.join pool) in
  Printf.printf "%d takes %d steps\n" n steps
