let limit = 10
let names = [
  "north";
  "south";
]
module Make (X : sig val step : int end) = struct
  let bump n = n + X.step
end
module One = Make (struct let step = 1 end)
module Two = Make (struct let step = 2 end)
module Ints = Set.Make (Int)
module Words = Set.Make (String)
let size n =
  let small = "small" in
  let copy = n in
  match copy with
  | 0
  | 1 ->
    small
  | _ ->
    if n < limit then
      "medium"
    else
      "large"
let pair a b = (
  a,
  b
)
let () =
  print_int (One.bump 1 + Two.bump 10);
  ignore (Words.mem "a" Words.empty, Ints.mem 1 Ints.empty);
  List.iter (fun n -> print_string (size n)) [ 5; 1; 50 ];
  ignore (pair 1 2);
  let doubled =
    [ 3; 1; 2 ]
    |> List.sort compare
    |> List.map (fun x -> 2 * x)
  in
  doubled |> List.rev |> List.iter print_int;
  if limit > 5 then print_string "a" else print_string "b"
