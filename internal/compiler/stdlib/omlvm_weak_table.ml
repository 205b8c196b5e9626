(* Lists of entries hang from an array whose length is a power of two, newest entry first. An entry
   keeps its hash, since its key may be gone. Dead entries are dropped when the table is full, and it
   grows only if that frees less than half of it. No container is ever changed, so a copy of a table
   may share them. *)

type equal = ETrue | EFalse | EDead

module type Container = sig
  type t
  type 'a container

  val hash : int -> t -> int
  val equal : 'a container -> t -> equal
  val create : t -> 'a -> 'a container
  val get_key : 'a container -> t option
  val get_data : 'a container -> 'a option
  val check_key : 'a container -> bool
end

module Make (C : Container) = struct
  type key = C.t
  type 'a entry = { hash : int; container : 'a C.container }

  type 'a t = {
    mutable count : int; (* of entries, dead or alive *)
    mutable chains : 'a entry list array;
    seed : int;
    first_width : int;
  }

  external entropy : unit -> int = "sys_random"

  let rec width_for n w = if w >= n || w >= 1 lsl 53 then w else width_for n (2 * w)

  let create ?(random = Hashtbl.is_randomized ()) n =
    let first_width = width_for n 16 in
    let seed = if random then entropy () land 0x3fff_ffff else 0 in
    { count = 0; chains = Array.make first_width []; seed; first_width }

  let empty_to t width =
    t.count <- 0;
    t.chains <- Array.make width []

  let clear t = empty_to t (Array.length t.chains)
  let reset t = empty_to t t.first_width
  let copy t = { t with chains = Array.copy t.chains }
  let length t = t.count
  let index chains hash = hash land (Array.length chains - 1)
  let chain t hash = t.chains.(index t.chains hash)
  let is_alive entry = C.check_key entry.container

  (* Replaces each entry by what f makes of it, if anything. *)
  let rewrite f t =
    let chains = t.chains in
    let rewrite_chain i chain =
      let kept = List.filter_map f chain in
      t.count <- t.count - List.length chain + List.length kept;
      chains.(i) <- kept
    in
    Array.iteri rewrite_chain chains

  let clean t = rewrite (fun entry -> if is_alive entry then Some entry else None) t

  let push chains entry =
    let i = index chains entry.hash in
    chains.(i) <- entry :: chains.(i)

  let grow t =
    let chains = Array.make (2 * Array.length t.chains) [] in
    Array.iter (fun chain -> List.iter (push chains) (List.rev chain)) t.chains;
    t.chains <- chains

  let add_hashed t hash key data =
    let container = C.create key data in
    push t.chains { hash; container };
    t.count <- t.count + 1;
    if t.count > 2 * Array.length t.chains then begin
      clean t;
      if t.count > Array.length t.chains then grow t
    end

  let add t key data = add_hashed t (C.hash t.seed key) key data
  let matches hash key entry = entry.hash = hash && C.equal entry.container key = ETrue
  let data_for hash key entry = if matches hash key entry then C.get_data entry.container else None

  let find_opt t key =
    let hash = C.hash t.seed key in
    List.find_map (data_for hash key) (chain t hash)

  let find_all t key =
    let hash = C.hash t.seed key in
    List.filter_map (data_for hash key) (chain t hash)

  let find t key = match find_opt t key with Some data -> data | None -> raise Not_found

  let mem t key =
    let hash = C.hash t.seed key in
    List.exists (matches hash key) (chain t hash)

  (* Puts some entries in place of the newest for a key, and reports whether there was one. *)
  let splice t hash key entries =
    let chains = t.chains in
    let i = index chains hash in
    let rec search passed = function
      | [] -> false
      | entry :: rest when matches hash key entry ->
        chains.(i) <- List.rev_append passed (entries () @ rest);
        true
      | entry :: rest -> search (entry :: passed) rest
    in
    search [] chains.(i)

  let remove t key =
    let removed = splice t (C.hash t.seed key) key (fun () -> []) in
    if removed then t.count <- t.count - 1

  let replace t key data =
    let hash = C.hash t.seed key in
    let replaced = splice t hash key (fun () -> [ { hash; container = C.create key data } ]) in
    if not replaced then add_hashed t hash key data

  (* Traversals *)

  let binding entry =
    match (C.get_key entry.container, C.get_data entry.container) with
    | Some key, Some data -> Some (key, data)
    | _ -> None

  let fold f t start =
    let step result entry =
      match binding entry with Some (key, data) -> f key data result | None -> result
    in
    Array.fold_left (List.fold_left step) start t.chains

  let iter f t = fold (fun key data () -> f key data) t ()

  let filter_map_inplace f t =
    let renew entry (key, data) =
      Option.map (fun data -> { entry with container = C.create key data }) (f key data)
    in
    rewrite (fun entry -> Option.bind (binding entry) (renew entry)) t

  let to_seq t = Array.to_seq t.chains |> Seq.flat_map List.to_seq |> Seq.filter_map binding
  let to_seq_keys t = Seq.map fst (to_seq t)
  let to_seq_values t = Seq.map snd (to_seq t)
  let add_seq t seq = Seq.iter (fun (key, data) -> add t key data) seq
  let replace_seq t seq = Seq.iter (fun (key, data) -> replace t key data) seq

  let of_seq seq =
    let t = create 16 in
    replace_seq t seq;
    t

  let statistics counts t =
    let lengths = Array.map (fun chain -> List.length (List.filter counts chain)) t.chains in
    let longest = Array.fold_left max 0 lengths in
    let histogram = Array.make (longest + 1) 0 in
    Array.iter (fun n -> histogram.(n) <- histogram.(n) + 1) lengths;
    { Hashtbl.num_bindings = Array.fold_left ( + ) 0 lengths; num_buckets = Array.length lengths;
      max_bucket_length = longest; bucket_histogram = histogram }

  let stats t = statistics (fun _ -> true) t
  let stats_alive t = statistics is_alive t
end
