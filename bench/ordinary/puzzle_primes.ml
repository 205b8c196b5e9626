(* Sieves primes, and looks for those whose digits read the same both ways. *)
let limit = 12_000_000

let sieve () =
  let composite = Bytes.make (limit + 1) '\000' in
  for i = 2 to truncate (sqrt (float limit)) do
    if Bytes.get composite i = '\000' then
      for j = i to limit / i do
        Bytes.set composite (i * j) '\001'
      done
  done;
  fun n -> Bytes.get_uint8 composite n = 0

let is_palindrome n =
  let digits = string_of_int n |> String.to_seq |> List.of_seq in
  digits = List.rev digits

let rec collatz steps n = if n = 1 then steps else collatz (steps + 1) (if n mod 2 = 0 then n / 2 else (3 * n) + 1)

let () =
  let is_prime = sieve () and found = ref [] and longest = ref (0, 0) in
  for n = 2 to limit do
    if is_prime n && is_palindrome n then found := n :: !found;
    if n < 300_000 then longest := max !longest (collatz 0 n, n)
  done;
  Printf.printf "%d %d %d\n" (List.length !found) (List.hd !found) (snd !longest)
