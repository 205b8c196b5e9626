(* A singly linked list that grows at its back. An empty queue has [End] at both ends. *)

type 'a chain = End | Link of { item : 'a; mutable behind : 'a chain }

(* The order of the fields is OCaml's, so that marshalled queues go both ways. *)
type 'a t = { mutable count : int; mutable front : 'a chain; mutable back : 'a chain }

exception Empty

let create () = { front = End; back = End; count = 0 }
let length q = q.count
let is_empty q = q.count = 0
let clear q = q.front <- End; q.back <- End; q.count <- 0

let attach q first last count =
  (match q.back with End -> q.front <- first | Link l -> l.behind <- first);
  q.back <- last;
  q.count <- q.count + count

let add item q = let link = Link { item; behind = End } in attach q link link 1

let transfer source q =
  if source.count > 0 then begin
    attach q source.front source.back source.count;
    clear source
  end

let peek q = match q.front with Link l -> l.item | End -> raise Empty
let peek_opt q = match q.front with Link l -> Some l.item | End -> None

let take q =
  match q.front with
  | End -> raise Empty
  | Link { item; behind } ->
    q.front <- behind;
    q.count <- q.count - 1;
    if behind == End then q.back <- End;
    item

let take_opt q = if is_empty q then None else Some (take q)
(*$ since 5.3 *)
let drop q = ignore (take q)
(*$ end *)
let push = add
let pop = take
let top = peek
let rec iter_from f = function End -> () | Link { item; behind } -> f item; iter_from f behind
let iter f q = iter_from f q.front

let rec fold_from f acc =
  function End -> acc | Link { item; behind } -> fold_from f (f acc item) behind

let fold f acc q = fold_from f acc q.front

let rec seq_from chain () =
  match chain with End -> Seq.Nil | Link l -> Seq.Cons (l.item, seq_from l.behind)

let to_seq q = seq_from q.front
let add_seq q seq = Seq.iter (fun item -> add item q) seq
let of_seq seq = let q = create () in add_seq q seq; q
let copy q = of_seq (to_seq q)
