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

let honest x y =
  ignore (x, y)
let setter v = print_string ""; fun w -> ignore [ v; w ]

let rec revisit : type a. a ty -> a -> (unit -> unit) -> unit = fun ty v other ->
  match ty with
  | Suit -> let own : a list = [ v ] in revisit Bool true (fun () -> ignore own)
  | Pair _ -> ()
  | Bool -> other ()

let () =
  ignore (count (Pair (Bool, Pair (Suit, Bool))) (true, (Hearts, false)));
  unpack (Pack (Hearts, keep));
  let lie : int -> bool -> unit = Obj.magic same in
  lie 1 true;
  List.iter (honest Hearts) [ Clubs ];
  let set_flag : bool -> unit = Obj.magic (setter Hearts) in
  set_flag true;
  revisit Suit Hearts ignore

type anything = Anything : 'a -> anything
let rec open_all = function
  | [] -> ()
  | Anything v :: rest ->
    ignore v;
    open_all rest
let () = open_all [ Anything (ref true); Anything Hearts ]

type dynamic = Dynamic : 'a ty * 'a -> dynamic
let dynamics = [ Dynamic (Suit, Hearts); Dynamic (Pair (Bool, Suit), (true, Clubs)) ]
let given (_ : 'a ty) (_ : 'a) () = ()
let partials = [ given Suit Hearts; given Bool true ]
