(* Only the lets at the very top of a class run once, with its definition. *)
let say = print_endline
class top = let () = say "top" in object end
class constrained = (let () = say "under a constraint" in object end : object end)
class applied = (let () = say "under an application" in fun (_ : int) -> object end) 1
class opened = let open List in let () = say "under an open" in fun x -> object method n = length [x + 1] end
class heir = object inherit (let () = say "under inherit" in object end) end
let () =
  for _ = 1 to 2 do
    say "new";
    ignore (new top); ignore (new constrained); ignore (new applied); ignore (new heir);
    say (string_of_int (new opened 1)#n)
  done
