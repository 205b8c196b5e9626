type shape = Dot | Square of int
type point = { mutable x : float; y : float }
exception Odd of int
let drain r = while !r > 0 do decr r done
let area ?(scale = abs 1) (shape, _name) = match shape with Dot -> 0 | Square n -> scale * n * n
let adder n = print_string ""; fun m -> n + m
let halve n = if n mod 2 = 1 then raise (Odd n) else n / 2
let safely n = try halve n with Odd _ -> -1
let rec even n = if n = 0 then true else odd (n - 1)
and odd n = if n = 0 then false else even (n - 1)
class counter start = object (self)
  val mutable n = start
  val log = ref ""
  method add k = n <- n + k
  method twice k = self#add k; self#add k
  method log = log
end
class loud = object inherit counter 0 as quiet method! add k = quiet#add (10 * k) end
class renamed = counter 5
let add3 a b c = a + b + c
let c = new counter 1
let l = new loud
let r = new renamed
let p = { x = float_of_int 1; y = 2. }
let cells = Array.make 4 0
let stars = List.map (fun n -> String.make n '*') [ 1; 2 ]
let part = add3 1
let numbers = List.init 3 succ
let finish code = exit code
let () =
  drain (ref 3);
  ignore (area (Square 3, "a") + area ~scale:2 (Dot, "b") + adder 1 2 + safely 3 + safely 4 + part 2 3);
  c#twice 2; l#twice 1; r#add 1;
  p.x <- 1.5;
  cells.(1) <- 7; Array.fill cells 0 2 9; cells.(2) <- 1;
  let sum = ref 0 in
  for i = 1 to 52 do
    sum := !sum + i
  done;
  if even 30 then finish (!sum - 1378)
