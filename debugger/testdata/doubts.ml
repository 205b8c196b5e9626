(* Each function here is reached in a way that could lead to a wrong type. *)
type suit = Clubs | Hearts

(* Its recursion is polymorphic, and is no tail call. *)
let rec nested : 'a. int -> 'a -> int = fun n v ->
  if n = 0 then
    0
  else 1 + nested (n - 1) (v = v)

(* The frame below called it, but a closure has called it again since. *)
let twice v k =
  ignore v;
  k ()

(* Either of two functions can have made the tail call. *)
let target v =
  ignore v
let by_suit () = target Hearts
let by_bool () = target true
let either b = if b then by_bool () else by_suit ()

(* It names itself in one tail call, and is given to itself at another type for the other. *)
type again = { again : 'a. again option -> 'a list -> unit }
let rec blind next = function
  | _ :: (_ :: _ as rest) -> blind next rest
  | _ -> (match next with None ->
      ()
    | Some r -> r.again None [ true ])

(* One call gives it all three arguments, one at a time. *)
let rec stage v = if false then stage v else
  v

(* A coercion changes a type argument that means nothing. *)
type 'a phantom = Phantom
let haunted (v : 'a) (_ : 'a phantom) =
  ignore v

(* A value of one application is seen from inside another. *)
module Cell (X : sig type t val v : t end) = struct
  let cell = object val held = X.v method id = ignore held end
  let look (other : < id : unit >) =
    ignore (other, X.v)
end
module Suit = Cell (struct type t = suit let v = Hearts end)
module Flag = Cell (struct type t = bool let v = true end)

(* An heir gives the name of a private method to one of another type. *)
class base v = object (self)
  val held = v
  method private secret = held
  method touch =
    ignore self#secret
end
class heir = object
  inherit (base Hearts : object method touch : unit end)
  method secret = true
end

(* The surplus of a call is added to a partial application. *)
let four a b c d =
  ignore (a, b, c, d)
let second = let first = four 1 in fun b -> first b

(* Printf calls it with a type of its own. *)
let print_any _ v =
  ignore v

let () =
  ignore (nested 2 Hearts);
  twice Hearts (fun () -> twice true ignore);
  either true;
  either false;
  blind (Some { again = blind }) [ Clubs; Hearts ];
  ignore (List.hd [ stage ] stage stage Hearts);
  (haunted : suit -> suit phantom -> unit :> suit -> bool phantom -> unit) Hearts Phantom;
  Flag.look Suit.cell;
  (new heir)#touch;
  let third = List.hd [ second ] true Hearts in
  third 'd';
  Printf.printf "%d%a" 1 print_any Hearts;
  List.iter (fun v -> target v) [ 1; 2 ];
  List.iter (fun v -> target v) [ Clubs; Hearts ]
