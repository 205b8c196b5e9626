type 'a t = { mutable items : 'a list; mutable depth : int }

exception Empty

let create () = { items = []; depth = 0 }
let clear s = s.items <- []; s.depth <- 0
let copy s = { items = s.items; depth = s.depth }
let length s = s.depth
let is_empty s = s.depth = 0
let push item s = s.items <- item :: s.items; s.depth <- s.depth + 1
let top s = match s.items with item :: _ -> item | [] -> raise Empty
let top_opt s = match s.items with item :: _ -> Some item | [] -> None

let pop s =
  match s.items with
  | item :: below -> s.items <- below; s.depth <- s.depth - 1; item
  | [] -> raise Empty

let pop_opt s = if is_empty s then None else Some (pop s)
(*$ since 5.1 *)
let drop s = ignore (pop s)
(*$ end *)
let iter f s = List.iter f s.items
let fold f acc s = List.fold_left f acc s.items
let to_seq s = List.to_seq s.items
let add_seq s seq = Seq.iter (fun item -> push item s) seq
let of_seq seq = let s = create () in add_seq s seq; s
