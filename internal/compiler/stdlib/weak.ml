(* A weak array is an ephemeron with no data. *)

module E = Omlvm_ephemeron

type 'a t = { keys : E.t } [@@unboxed]

let create n = { keys = E.create "Weak.create" n }
let length a = E.length a.keys

let set a i = function
  | Some v -> E.set_key "Weak.set" a.keys i v
  | None -> E.unset_key "Weak.set" a.keys i

let get a i = E.get_key "Weak.get" a.keys i
let get_copy a i = E.copy (E.get_key "Weak.get_copy" a.keys i)
let check a i = E.check_key "Weak.check" a.keys i
let blit source from target at n = E.blit_keys "Weak.blit" source.keys from target.keys at n

let fill a from n v =
  if from < 0 || n < 0 || from > length a - n then invalid_arg "Weak.fill";
  for i = from to from + n - 1 do set a i v done

module type S = sig
  type data
  type t

  val create : int -> t
  val clear : t -> unit
  val merge : t -> data -> data
  val add : t -> data -> unit
  val remove : t -> data -> unit
  val find : t -> data -> data
  val find_opt : t -> data -> data option
  val find_all : t -> data -> data list
  val mem : t -> data -> bool
  val iter : (data -> unit) -> t -> unit
  val fold : (data -> 'a -> 'a) -> t -> 'a -> 'a
  val count : t -> int
  val stats : t -> int * int * int * int * int * int
end

(* A set is one weak array with open addressing. A search starts at the slot that the hash chooses,
   and goes on until one that was never used. A slot whose element has died or been removed stays
   used, and may take a new element. Once three quarters are used, the elements move to a new array,
   whose size depends on how many are left. *)

type 'a slots = {
  elements : 'a t; (* its length is a power of two *)
  hashes : int array; (* never negative in a used slot *)
  mutable used : int;
}

let never_used = -1
let least_size = 8

let slots_for count =
  let rec size_from n = if n >= 2 * count then n else size_from (2 * n) in
  let size = size_from least_size in
  { elements = create size; hashes = Array.make size never_used; used = 0 }

let wrap slots i = i land (Array.length slots.hashes - 1)

(* Multiplying spreads the hashes that are close, which would make long runs of used slots. *)
let first_slot slots hash = wrap slots ((hash * 0x1e37_79b9_7f4a_7c15) lsr 31)

let insert slots hash element =
  let rec free_from i = if check slots.elements i then free_from (wrap slots (i + 1)) else i in
  let i = free_from (first_slot slots hash) in
  if slots.hashes.(i) = never_used then slots.used <- slots.used + 1;
  slots.hashes.(i) <- hash;
  E.set_key "Weak.set" slots.elements.keys i element

let fold_slots f slots start =
  let result = ref start in
  for i = 0 to length slots.elements - 1 do
    match get slots.elements i with
    | Some element -> result := f slots.hashes.(i) element !result
    | None -> ()
  done;
  !result

let count_slots slots = fold_slots (fun _ _ n -> n + 1) slots 0
let is_crowded slots = 4 * slots.used >= 3 * Array.length slots.hashes

let rebuilt slots =
  let fresh = slots_for (count_slots slots) in
  fold_slots (fun hash element () -> insert fresh hash element) slots ();
  fresh

module Make (H : Hashtbl.HashedType) = struct
  type data = H.t
  type t = { mutable slots : data slots }

  (* The size is only a hint, so a huge one is not followed. *)
  let create n = { slots = slots_for (min n (1 lsl 20)) }
  let clear t = t.slots <- slots_for 0
  let hash_of x = H.hash x land max_int

  (* The first slot from i whose element equals x, with that element. *)
  let rec search_from slots hash x i =
    let found = slots.hashes.(i) in
    if found = never_used then None
    else
      match if found = hash then get slots.elements i else None with
      | Some element when H.equal element x -> Some (i, element)
      | _ -> search_from slots hash x (wrap slots (i + 1))

  let search slots hash x = search_from slots hash x (first_slot slots hash)

  let add_hashed t hash x =
    if is_crowded t.slots then t.slots <- rebuilt t.slots;
    insert t.slots hash x

  let add t x = add_hashed t (hash_of x) x

  let merge t x =
    let hash = hash_of x in
    match search t.slots hash x with
    | Some (_, element) -> element
    | None -> add_hashed t hash x; x

  let remove t x =
    let slots = t.slots in
    match search slots (hash_of x) x with Some (i, _) -> set slots.elements i None | None -> ()

  let find_opt t x = Option.map snd (search t.slots (hash_of x) x)
  let find t x = match find_opt t x with Some element -> element | None -> raise Not_found
  let mem t x = Option.is_some (search t.slots (hash_of x) x)

  let find_all t x =
    let slots = t.slots and hash = hash_of x in
    let rec gather found i =
      match search_from slots hash x i with
      | Some (i, element) -> gather (element :: found) (wrap slots (i + 1))
      | None -> found
    in
    gather [] (first_slot slots hash)

  let fold f t start = fold_slots (fun _ element result -> f element result) t.slots start
  let iter f t = fold (fun element () -> f element) t ()
  let count t = count_slots t.slots

  (* Each slot is a bucket of length 1. *)
  let stats t =
    let size = length t.slots.elements in
    (size, count t, size, 1, 1, 1)
end
