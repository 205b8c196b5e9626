(* Statements whose first instruction is a send, a call or a raise, which a debugger's trap may replace. *)
let source = object
  val mutable left = 40
  method more = left <- left - 1; left > 0
  method check = if left mod 3 = 0 then raise Exit
end

let drain source failure =
  let caught = ref 0 and turns = ref 0 in
  while source#more do
    (try source#check with Exit -> incr caught);
    (try raise failure with Not_found -> incr turns)
  done;
  Printf.printf "%d %d\n" !caught !turns

let () = drain source Not_found
