(* Random flags, widths and precisions on every kind of conversion. An argument sets the rounds. *)
let rounds = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 150
let pick choices = choices.(Random.int (Array.length choices))

let modifiers () =
  pick [| ""; ""; "-"; "0"; "+"; " "; "#"; "-+"; "0+"; "#0"; "#-"; "0 " |]
  ^ pick [| ""; ""; "1"; "7"; "14"; "25" |]
  ^ pick [| ""; ""; ".0"; ".1"; ".4"; ".12"; ".17"; ".30" |]

let try_on like letters show =
  let text = "%" ^ modifiers () ^ pick letters in
  Printf.printf "%s [%s]\n" text (show (Scanf.format_from_string text like))

let sized size = Array.map (( ^ ) size) [| "d"; "i"; "u"; "x"; "X"; "o" |]

let some_float () =
  if Random.bool () then ldexp (Random.float 2. -. 1.) (Random.int 120 - 60)
  else pick [| 0.; -0.; 1.; 0.5; 2.5; 100.; 1e5; 1e6; 1e-4; 1e-5; 1e21; 999999.5; 5e-324; nan; infinity; neg_infinity |]

let () =
  for _ = 1 to rounds do
    let n = pick [| 0; 1; -1; 255; -4096; 1234567; max_int; min_int; Random.bits () |] in
    match Random.int 7 with
    | 0 -> try_on "%d" (sized "") (fun f -> Printf.sprintf f n)
    | 1 -> try_on "%ld" (sized "l") (fun f -> Printf.sprintf f (Int32.of_int n))
    | 2 -> try_on "%Ld" (sized "L") (fun f -> Printf.sprintf f (Int64.mul 2L (Int64.of_int n)))
    | 3 -> try_on "%s" [| "s"; "S" |] (fun f -> Printf.sprintf f (pick [| ""; "-1"; "a\"\n\200" |]))
    | _ -> try_on "%f" [| "f"; "e"; "E"; "g"; "G"; "F"; "h"; "H" |] (fun f -> Printf.sprintf f (some_float ()))
  done
