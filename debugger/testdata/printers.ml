type money = { cents : int }
type 'a boxed = Boxed of 'a | Ring of 'a boxed ref
type point = { x : float; y : float }

let pp_money f m = Format.fprintf f "$%d.%02d" (m.cents / 100) (m.cents mod 100)
let show_float x = Printf.sprintf "%.1f" x
let print_char_code c = Format.printf "#%d" (Char.code c)
let pp_boxed pp f = function Boxed x -> Format.fprintf f "[[%a]]" pp x | Ring _ -> ()
let calls = ref 0
let pp_risky f n =
  incr calls;
  print_endline "never seen";
  if n = 1L then raise Not_found;
  while n = 2L do () done;
  if n = 3L then exit 1;
  Gc.full_major ();
  Format.fprintf f "@[<v>risky@,\027[31m%Ld@]" n

let () =
  let prices = [ { cents = 1250 }; { cents = 7 } ] and purse = ref { cents = 1 } in
  let pp_local f (_ : int) = Format.fprintf f "%d" (List.length prices) in
  let keep = Sys.opaque_identity (purse, pp_local) in
  purse := { cents = 2 };
  ignore keep;
  print_int !calls

let late = ref 0
let pp_late f () = Format.fprintf f "%d" !late
