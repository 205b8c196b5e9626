(* The source of the sample files. It reaches most instructions, and primitives of many kinds. *)
exception Stop of int

class virtual shape (name : string) = object (self)
  val mutable scale = 1.0
  method virtual area : float
  method grow by = scale <- scale *. by
  method private label = String.uppercase_ascii name
  method describe = Printf.sprintf "%s %.2f" self#label self#area
  method doubled = {< scale = 2. *. scale >}
end

class square side = object
  inherit shape "square" as super
  method area = side *. side *. scale
  method! describe = "[" ^ super#describe ^ "]"
  initializer print_endline "made"
end

module Words = Map.Make (String)

type point = { mutable x : float; y : float }
type tree = Leaf | Node of tree * int * tree

let rec sum = function Leaf -> 0 | Node (l, n, r) -> sum l + n + sum r
let rec cycle = 1 :: 2 :: cycle

let () =
  let s = new square 1.5 in
  s#grow 2.;
  print_endline s#doubled#describe;
  let counts = Hashtbl.create 8 and p = { x = 1.; y = sqrt 16. } in
  List.iter (fun w -> Hashtbl.replace counts w (String.length w)) (String.split_on_char ' ' "a bb ccc");
  Words.iter (Printf.printf "%s=%d ") (Words.of_seq (Hashtbl.to_seq counts));
  p.x <- p.x /. p.y;
  let squares = Array.init 4 (fun i -> (i * i) lsl 1 mod 7) and counter = object val mutable n = 0 method next = n <- n + 1; n end in
  (try for i = 0 to 9 do if squares.(i) = 4 then raise (Stop counter#next) done with Stop n -> print_int n);
  Printf.printf " %g %Ld %d %d %d\n" p.x (Int64.mul 3000000000L 3L) (sum (Sys.opaque_identity (Node (Leaf, 5, Leaf)))) (List.nth cycle 5) (Lazy.force (lazy (Hashtbl.hash "a")));
  Format.printf "@[<v 2>%s@,%d@]@." (Digest.to_hex (Digest.string "")) (Scanf.sscanf "12" "%d" succ)
