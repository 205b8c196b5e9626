type suit = Clubs | Hearts
type _ ty = Bool : bool ty | Suit : suit ty | Pair : 'a ty * 'b ty -> ('a * 'b) ty
type packed = Pack : 'a * ('a -> unit) -> packed

let rec count : type a. a ty -> a -> int = fun ty v ->
  match ty with
  | Bool -> Bool.to_int v
  | Suit -> 1
  | Pair (left, right) ->
    let first, second = v in
    count left first + count right second

let keep v =
  ignore v
let unpack (Pack (hidden, use)) =
  use hidden

let same x y =
  ignore (x, y)

let () =
  ignore (count (Pair (Bool, Pair (Suit, Bool))) (true, (Hearts, false)));
  unpack (Pack (Hearts, keep));
  (Obj.magic same : int -> bool -> unit) 1 true;
  same Hearts Clubs
