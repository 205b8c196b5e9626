(* The forms that OCaml added from 4.14 to 5.3, run. *)
module Units = struct type t = int let \#to n = n * 100 end
module type Stack = sig val push : 'a. 'a -> 'a list -> 'a list end
module type Maker = (S : Stack) () -> sig val one : Units.(t list) end
module Make : Maker = functor (S : Stack) () -> struct let one = S.push (Units.\#to 1) [] end
module Made = Make (struct let push = List.cons end) ()
type shown = Shown : 'a. 'a * ('a -> string) -> shown
let show (Shown (type a) (x, f : a * (a -> string))) = print_endline (f x)
let twice ~n = 2 * n
let first_negative next = try while true do if next () < 0 then raise Exit done with Exit -> "found"
let café = "composed"
let () =
  show (Shown (List.hd Made.one, string_of_int));
  let n = object method size = 21 end#size in
  show (Shown (twice ~(n : int), string_of_int));
  print_endline (first_negative (fun () -> -1));
  print_endline {é|"quoted"|é};
  (* This name is spelt with a separate accent. *)
  print_endline café
