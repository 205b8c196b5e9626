type suit = Clubs | Hearts
let choose flag = if flag then ( + ) else ( - )
let name () suit = if suit = Clubs then "clubs" else "hearts"
let rec hand n = if n = 0 then [] else Hearts :: hand (n - 1)
let ( +! ) a b = a + b + 1
let first (a, _) = a
let classify = function
  | c :: _ when c = Clubs -> 0
  | _ :: rest -> List.length rest
  | [] -> 1
module Make (P : sig val start : int end) = struct
  class counter = object val mutable n = 0 method next = n <- n + P.start; n initializer n <- 1 end
end
module Two = Make (struct let start = 2 end)
let counter = new Two.counter
let table = Hashtbl.create 1
let total = ref 0 and rest = ref 0
let show_suit = function Clubs -> "C" | Hearts -> "H"
let () =
  total := choose true 5 3 +! counter#next;
  ignore (Printf.sprintf "%a" name Hearts);
  ignore (Lazy.force (lazy (hand 1)));
  Hashtbl.replace table "trump" Clubs;
  ignore (first (false, 1), first (true, 2), first ("yes", 3));
  for _ = 1 to 1 do
    ignore (classify [ Hearts; Clubs ])
  done
