(* Moves crates between stacks, and plays a game of marbles on a ring. *)
type marble = { number : int; mutable left : marble; mutable right : marble }

let crates () =
  let stacks = Array.init 9 (fun i -> Stack.of_seq (String.to_seq (String.make 50 (Char.chr (65 + i))))) in
  for move = 1 to 1_000_000 do
    let source = stacks.(move * 7 mod 9) and target = stacks.(move * move mod 9) in
    for _ = 0 to move mod 5 do
      Option.iter (fun crate -> Stack.push crate target) (Stack.pop_opt source)
    done
  done;
  String.init 9 (fun i -> try Stack.top stacks.(i) with Stack.Empty -> ' ')

let marbles players last =
  let scores = Array.make players 0 in
  let rec first = { number = 0; left = first; right = first } in
  let current = ref first in
  for number = 1 to last do
    if number mod 23 = 0 then begin
      for _ = 1 to 7 do current := !current.left done;
      scores.(number mod players) <- scores.(number mod players) + number + !current.number;
      !current.left.right <- !current.right;
      !current.right.left <- !current.left;
      current := !current.right
    end
    else begin
      let left = !current.right in
      current := { number; left; right = left.right };
      left.right.left <- !current;
      left.right <- !current
    end
  done;
  Array.fold_left Int.max 0 scores

let () = Printf.printf "[%s] %d\n" (crates ()) (marbles 431 3_000_000)
