(* Compares two texts by their longest common subsequence of lines, and lines by edit distance. *)
let distance a b =
  let m = String.length a and n = String.length b in
  let d = Array.make_matrix (m + 1) (n + 1) 0 in
  for i = 0 to m do
    for j = 0 to n do
      d.(i).(j) <-
        (if i = 0 || j = 0 then i + j
         else min (d.(i - 1).(j - 1) + if a.[i - 1] = b.[j - 1] then 0 else 1) (1 + min d.(i - 1).(j) d.(i).(j - 1)))
    done
  done;
  d.(m).(n)

let common a b =
  let longest = Array.make_matrix (Array.length a + 1) (Array.length b + 1) 0 in
  for i = Array.length a - 1 downto 0 do
    for j = Array.length b - 1 downto 0 do
      longest.(i).(j) <- (if a.(i) = b.(j) then 1 + longest.(i + 1).(j + 1) else max longest.(i + 1).(j) longest.(i).(j + 1))
    done
  done;
  longest.(0).(0)

let () =
  let text step = Array.init 2000 (fun i -> String.make 40 ' ' ^ "call procedure " ^ string_of_int (i * step mod 1013)) in
  let a = text 3 and b = text 7 in
  Printf.printf "%d %d\n" (common a b) (Array.fold_left ( + ) 0 (Array.map2 distance a b))
