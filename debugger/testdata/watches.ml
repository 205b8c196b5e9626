type account = { owner : string; mutable balance : int }
type point = { mutable x : float; mutable y : float }
class counter = object
  val mutable hits = 0
  method hit = hits <- hits + 1
end

let churn () =
  let live = Array.make 200 [] in
  for i = 0 to 1999 do
    live.(i mod 200) <- List.init 200 Fun.id
  done;
  Gc.full_major ()

let total = ref 0

let () =
  let garbage = ref (Array.init 100 (fun i -> { owner = "none"; balance = i })) in
  let a = { owner = "a"; balance = 0 } and b = { owner = "b"; balance = 0 } in
  let p = { x = 0.; y = 0. } and first = new counter and second = new counter in
  a.balance <- 1;
  b.balance <- 2;
  churn ();
  garbage := [||];
  a.balance <- 3;
  second#hit;
  churn ();
  b.balance <- 4;
  p.y <- 0.5;
  first#hit;
  churn ();
  a.balance <- 5;
  total := Array.length !garbage + a.balance
