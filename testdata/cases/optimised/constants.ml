(* Global values whose fields look constant to some of the code that reads them, but change. *)
class hidden : object val x : int method bump : unit end = object val mutable x = 0 method bump = x <- x + 1 end
class reader = object inherit hidden method get = x end

let o = new reader
let suspended = lazy (o#get + 1)
let spin () = let n = ref 0 in for i = 1 to 5000 do n := !n + i done; !n

let rec cycle = 1 :: (ignore (spin ()); other)
and other = 2 :: cycle
and second () = List.nth cycle 1

module rec Even : sig val test : int -> bool end = struct let test n = n = 0 || Odd.test (n - 1) end
and Odd : sig val test : int -> bool end = struct
  let early = ref 0
  let () = for _ = 1 to 5000 do try ignore (Even.test 0 && Odd.test 1) with Undefined_recursive_module _ -> incr early done
  let test n = n <> 0 && Even.test (n - 1)
end

let () =
  let sum = ref 0 in
  for i = 1 to 5000 do
    o#bump;
    sum := !sum + o#get + second () + Bool.to_int (Lazy.is_val suspended) + Bool.to_int (Even.test (i land 7));
    if i = 4000 then sum := !sum + Lazy.force suspended
  done;
  Printf.printf "%d\n" !sum
