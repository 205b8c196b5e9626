(* When the defaults and the patterns of parameters run. A bar marks each application. *)
let say text value = print_string (text ^ " "); value
let ( % ) f x = print_string "| "; f x
let line _ = print_newline ()

(* A default waits for the last of the parameters that follow it directly... *)
let plain ?(a = say "a" 1) x y = say "body" (a + x + y)
let () = line (plain ?a:None % 1 % 2)
let pair ?p:((a, b) = say "p" (1, 2)) x y = say "body" (a + b + x + y)
let () = line (pair ?p:None % 1 % 2)

(* ...unless its pattern names a constructor. Earlier defaults then run too. *)
let named ?(a = say "a" 1) ?u:(() = say "u" ()) ?(b = say "b" 1) x y = say "body" (a + b + x + y)
let () = line (named ?a:None ?u:None ?b:None % 1 % 2)
let inner ?p:((_, true) = say "p" (1, false)) x y = say "body" (x + y) [@@warning "-8"]
let () = line (try inner ?p:None % 1 % 2 with Match_failure _ -> say "failed" 0)
let o = object method m ?u:(() = say "u" ()) x y = say "body" (x + y) end
let () = line (o#m ?u:None % 1 % 2)

(* The equation that such a pattern brings holds only once it has matched. *)
type _ witness = Function : (int -> int) witness
let make (type a) ?w:((Function : a witness) = raise Exit) () : a = fun n -> n + 1
let () = line (try say (make ()) () with Exit -> say "no witness" ())

(* A class runs a default as soon as it has that argument, and other patterns last. *)
class defaulted ?(a = say "a" 1) x y = let sum = say "body" (a + x + y) in object method sum = sum end
let () = line (new defaulted ?a:None % 1 % 2)
class forcing (lazy x) y = let sum = say "body" (x + y) in object method sum = sum end
let () = line (new forcing % lazy (say "x" 1) % 2)
class both (lazy x) ?(a = 1) y = let sum = say "body" (a + x + y) in object method sum = sum end
let () = line ((new both % lazy (say "x" 1)) ?a:None % 2)
class reading { contents = (x : int) } () = object method x = x end
let () = let r = ref 1 in let make = new reading r in r := 2; line (print_int (make ())#x)
class partial (Some (x : int)) () = object method x = x end [@@warning "-8"]
let () = line (try (new partial % None % ())#x with Match_failure _ -> say "failed" 0)
class heir = object inherit defaulted 1 2 end
let () = line (new heir)
