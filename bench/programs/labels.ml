(* A small layout engine in the style of labelled and optional arguments and polymorphic variants. *)
open StdLabels

type box = { width : int; height : int }

type widget = [ `Text of int | `Gap | `Row of widget list | `Column of widget list | `Frame of widget ]

let box ?(margin = 0) ~width ~height () : box = { width = width + 2 * margin; height = height + 2 * margin }

let combine ?(spacing = 1) ~(along : [ `X | `Y ]) (a : box) (b : box) : box =
  match along with
  | `X -> box ~width:(a.width + spacing + b.width) ~height:(max a.height b.height) ()
  | `Y -> box ~height:(a.height + spacing + b.height) ~width:(max a.width b.width) ()

let rec measure ?spacing ~(scale : int) (widget : widget) : box =
  let stack ~along children =
    List.fold_left children ~init:(box ~width:0 ~height:0 ()) ~f:(fun total child ->
        combine ?spacing ~along total (measure ?spacing ~scale child))
  in
  match widget with
  | `Text length -> box ~width:(length * scale) ~height:scale ()
  | `Gap -> box ~margin:scale ~width:0 ~height:0 ()
  | `Row children -> stack ~along:`X children
  | `Column children -> stack ~along:`Y children
  | `Frame inner ->
    let { width; height } = measure ~spacing:2 ~scale inner in
    box ~margin:1 ~width ~height ()

let rec page ~(depth : int) ~(seed : int) : widget =
  let children () = List.init ~len:(3 + seed mod 2) ~f:(fun i -> page ~depth:(depth - 1) ~seed:(seed * 5 + i)) in
  if depth = 0 then if seed mod 7 = 0 then `Gap else `Text (seed mod 23)
  else match seed mod 3 with
    | 0 -> `Row (children ())
    | 1 -> `Column (children ())
    | _ -> `Frame (`Row (children ()))

let () =
  let document = page ~depth:7 ~seed:1 and area = ref 0 in
  for scale = 1 to 500 do
    let { width; height } = measure ~scale document in
    area := (!area + width * height) mod 1_000_000_007
  done;
  Printf.printf "%d\n" !area
