type box = { mutable n : int; mutable f : float }
let box = { n = 0; f = 0. }
let cells = Array.init 100 (fun i -> i)
let floats = Array.init 100 float
let text = Bytes.make 4 'a'
let table = Hashtbl.create 16
let () = Hashtbl.replace table 700 ()
let poke () = box.n <- box.n + 1; false
let rec spin n = n > 0 && spin (n - 1)
class meter limit = object
  val mutable seen = 0 val mutable turn = 0
  method seen = seen method see i =
    seen <- seen + i mod limit; List.iter (fun step ->
      turn <- i + step) [ 0 ]
end
let meter = new meter 7
let kept = ref [] and numbers = Bigarray.(Array1.init int c_layout 1 Fun.id)
let turns count =
  let sum = ref 0 in
  let turn i =
    kept := (i, count) :: (if i mod 50 = 0 then [] else !kept) in
  for i = 1 to count do
    sum := !sum + 1;
    turn i;
    meter#see i
  done;
  ignore (Oo.id (object end))
let () =
  turns (read_int ());
  print_int box.n
