(* Code that is optimised for one behaviour, and then meets others. *)
class virtual shape = object (self) method virtual size : int method twice = 2 * self#size end
let shape n : shape = object inherit shape method size = n end
class a = object inherit shape method size = 1 end
class b = object inherit shape method size = 2 end
class c = object inherit a as super method! twice = super#twice + 5 end
class d = object inherit shape val mutable n = 0 method size = n <- n + 1; n land 7 end
class e = object inherit b method! size = 9 end
class f = object inherit d method! twice = 0 end

let shapes = [| new a; new b; new c; new d; new e; new f; shape 4 |]
let functions = [| succ; (fun x -> x * 3); ( + ) 5; min 7; (fun x -> if x land 3 = 0 then raise Exit else x) |]

let classify = function
  | 0 -> 'z' | 1 | 2 | 3 -> 'l' | 5 -> 'f' | 7 -> 's' | 9 | 10 -> 't' | 12 -> 'd' | 14 -> 'q' | _ -> '?'

let () =
  let total = ref 0 and exits = ref 0 in
  for phase = 1 to 7 do
    (try
       for i = 1 to 3000 do
         let local = ref i in
         (try
            for _ = 1 to phase mod 3 do
              local := functions.(i mod min phase 5) !local
            done
          with Exit -> incr exits);
         total := (!total + !local + shapes.(i mod phase)#twice + Char.code (classify (i mod (2 * phase + 1)))) land 0xfffff;
         if phase = 6 && i = 2900 then raise Not_found
       done
     with Not_found -> print_string "left early: ");
    Printf.printf "%d %d\n" !total !exits
  done
