(* Solves linear systems by elimination with partial pivoting. *)
let solve a b =
  let n = Array.length b in
  let swap v i j = let x = v.(i) in v.(i) <- v.(j); v.(j) <- x in
  for k = 0 to n - 1 do
    let pivot = ref k in
    for i = k + 1 to n - 1 do
      if abs_float a.(i).(k) > abs_float a.(!pivot).(k) then pivot := i
    done;
    swap a k !pivot;
    swap b k !pivot;
    for i = k + 1 to n - 1 do
      let factor = a.(i).(k) /. a.(k).(k) in
      for j = k to n - 1 do
        a.(i).(j) <- a.(i).(j) -. (factor *. a.(k).(j))
      done;
      b.(i) <- b.(i) -. (factor *. b.(k))
    done
  done;
  for i = n - 1 downto 0 do
    for j = i + 1 to n - 1 do
      b.(i) <- b.(i) -. (a.(i).(j) *. b.(j))
    done;
    b.(i) <- b.(i) /. a.(i).(i)
  done

let () =
  Random.init 1;
  for _ = 1 to 12 do
    let vector _ = Array.init 350 (fun _ -> Random.float 2. -. 1.) in
    let a = Array.init 350 vector in
    let b = vector () in
    solve a b;
    Printf.printf "%.6f\n" b.(0)
  done
