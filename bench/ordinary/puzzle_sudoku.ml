(* Fills sudoku grids by backtracking, and leaves the search by an exception. *)
let puzzle = "000000907000420180000705026100904000050000040000507009920108000034059000507000000"

let allowed grid row col digit =
  let free = ref true in
  for i = 0 to 8 do
    let box_row = (row / 3 * 3) + (i / 3) and box_col = (col / 3 * 3) + (i mod 3) in
    if grid.(row).(i) = digit || grid.(i).(col) = digit || grid.(box_row).(box_col) = digit then free := false
  done;
  !free

let solve grid =
  let exception Solved in
  let rec fill cell =
    if cell = 81 then raise Solved;
    let row = cell / 9 and col = cell mod 9 in
    if grid.(row).(col) <> 0 then fill (cell + 1)
    else
      for digit = 1 to 9 do
        if allowed grid row col digit then begin
          grid.(row).(col) <- digit;
          fill (cell + 1);
          grid.(row).(col) <- 0
        end
      done
  in
  try fill 0; false with Solved -> true

let () =
  for shift = 0 to 35 do
    let digit c = if c = '0' then 0 else 1 + ((Char.code c + shift) mod 9) in
    let grid = Array.init 9 (fun row -> Array.init 9 (fun col -> digit puzzle.[(row * 9) + col])) in
    print_string (Bool.to_string (solve grid) ^ " ");
    Array.iter print_int grid.(0);
    print_newline ()
  done
