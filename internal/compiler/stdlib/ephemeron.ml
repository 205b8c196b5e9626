(* K1, K2 and Kn are the same ephemerons as Obj's, with types. The interface chooses what each
   edition sees of them. *)

module E = Obj.Ephemeron
module Table = Omlvm_weak_table

module type S = sig
  (*$ until 4.13 *)
  include Hashtbl.S
  (*$ since 5.0 *)
  type key
  type !'a t

  val create : int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val length : 'a t -> int
  val stats : 'a t -> Hashtbl.statistics
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
  (*$ end *)

  val clean : 'a t -> unit
  val stats_alive : 'a t -> Hashtbl.statistics
end

module type SeededS = sig
  (*$ until 4.13 *)
  include Hashtbl.SeededS
  (*$ since 5.0 *)
  type key
  type !'a t

  val create : ?random:bool -> int -> 'a t
  val clear : 'a t -> unit
  val reset : 'a t -> unit
  val copy : 'a t -> 'a t
  val add : 'a t -> key -> 'a -> unit
  val remove : 'a t -> key -> unit
  val find : 'a t -> key -> 'a
  val find_opt : 'a t -> key -> 'a option
  val find_all : 'a t -> key -> 'a list
  val replace : 'a t -> key -> 'a -> unit
  val mem : 'a t -> key -> bool
  val length : 'a t -> int
  val stats : 'a t -> Hashtbl.statistics
  val add_seq : 'a t -> (key * 'a) Seq.t -> unit
  val replace_seq : 'a t -> (key * 'a) Seq.t -> unit
  val of_seq : (key * 'a) Seq.t -> 'a t
  (*$ end *)

  val clean : 'a t -> unit
  val stats_alive : 'a t -> Hashtbl.statistics
end

(* What has the same meaning for any number of keys. *)
module Any = struct
  let key e i = Obj.magic (E.get_key e i)
  let key_copy e i = Obj.magic (E.get_key_copy e i)
  let put_key e i k = E.set_key e i (Obj.repr k)
  let has_key e i k = match key e i with Some held -> held == k | None -> false
  let get_data e = Obj.magic (E.get_data e)
  let get_data_copy e = Obj.magic (E.get_data_copy e)
  let set_data e d = E.set_data e (Obj.repr d)
  let unset_data = E.unset_data
  let check_data = E.check_data
  let blit_data = E.blit_data

  (* Whether a test holds of the index of each key. *)
  let for_all_keys e test =
    let rec from i = i = E.length e || (test i && from (i + 1)) in
    from 0

  let has_all_keys e = for_all_keys e (E.check_key e)

  let compare_key equal e i k =
    match key e i with
    | None -> Table.EDead
    | Some held -> if equal held k then ETrue else EFalse
end

(* A bucket is a list of ephemerons, newest first. *)
module Buckets = struct
  let make () : E.t list ref = ref []
  let length bucket = List.length !bucket
  let clear bucket = bucket := []
  let push bucket e = bucket := e :: !bucket

  let remove_first bucket has_keys =
    let rec search passed = function
      | [] -> ()
      | e :: rest when has_keys e -> bucket := List.rev_append passed rest
      | e :: rest -> search (e :: passed) rest
    in
    search [] !bucket

  let find_first bucket has_keys = Option.bind (List.find_opt has_keys !bucket) Any.get_data
end

(* A key's equality and seeded hash, under the same names in both editions. *)
module type Key = sig
  type t

  val equal : t -> t -> bool
  val hash : int -> t -> int
end

module Seeded (H : Hashtbl.SeededHashedType) = struct
  include H
  (*$ since 5.0 *)
  let hash = seeded_hash
  (*$ end *)
end

module Unseeded (H : Hashtbl.HashedType) = struct
  include H

  let hash _ key = hash key
end

let mix hash next = (hash * 65599) + next

module K1 = struct
  include Any

  type ('k, 'd) t = E.t

  let create () = E.create 1
  let get_key e = key e 0
  let get_key_copy e = key_copy e 0
  let set_key e k = put_key e 0 k
  let unset_key e = E.unset_key e 0
  let check_key e = E.check_key e 0
  let blit_key source target = E.blit_key source 0 target 0 1

  let make k d =
    let e = create () in
    set_key e k;
    set_data e d;
    e

  let has_keys k e = has_key e 0 k
  let query e k = if has_keys k e then get_data e else None

  module Container (K : Key) = struct
    type t = K.t
    type 'a container = E.t

    let hash = K.hash
    let equal e k = compare_key K.equal e 0 k
    let create = make
    let get_key = get_key
    let get_data = get_data
    let check_key = check_key
  end

  module MakeSeeded (H : Hashtbl.SeededHashedType) = Table.Make (Container (Seeded (H)))

  module Make (H : Hashtbl.HashedType) = struct
    include Table.Make (Container (Unseeded (H)))

    let create n = create ~random:false n
  end

  module Bucket = struct
    let add bucket k d = Buckets.push bucket (make k d)
    let remove bucket k = Buckets.remove_first bucket (has_keys k)
    let find bucket k = Buckets.find_first bucket (has_keys k)

    include Buckets

    type ('k, 'd) t = E.t list ref
  end
end

module K2 = struct
  include Any

  type ('k1, 'k2, 'd) t = E.t

  let create () = E.create 2
  let get_key1 e = key e 0
  let get_key1_copy e = key_copy e 0
  let set_key1 e k = put_key e 0 k
  let unset_key1 e = E.unset_key e 0
  let check_key1 e = E.check_key e 0
  let get_key2 e = key e 1
  let get_key2_copy e = key_copy e 1
  let set_key2 e k = put_key e 1 k
  let unset_key2 e = E.unset_key e 1
  let check_key2 e = E.check_key e 1
  let blit_key1 source target = E.blit_key source 0 target 0 1
  let blit_key2 source target = E.blit_key source 1 target 1 1
  let blit_key12 source target = E.blit_key source 0 target 0 2

  let make k1 k2 d =
    let e = create () in
    set_key1 e k1;
    set_key2 e k2;
    set_data e d;
    e

  let has_keys k1 k2 e = has_key e 0 k1 && has_key e 1 k2
  let query e k1 k2 = if has_keys k1 k2 e then get_data e else None

  module Container (K1 : Key) (K2 : Key) = struct
    type t = K1.t * K2.t
    type 'a container = E.t

    let hash seed (k1, k2) = mix (K2.hash seed k2) (K1.hash seed k1)

    let equal e (k1, k2) =
      match compare_key K1.equal e 0 k1 with
      | ETrue -> compare_key K2.equal e 1 k2
      | other -> other

    let create (k1, k2) d = make k1 k2 d
    let get_key e = match (get_key1 e, get_key2 e) with Some k1, Some k2 -> Some (k1, k2) | _ -> None
    let get_data = get_data
    let check_key = has_all_keys
  end

  module MakeSeeded (H1 : Hashtbl.SeededHashedType) (H2 : Hashtbl.SeededHashedType) =
    Table.Make (Container (Seeded (H1)) (Seeded (H2)))

  module Make (H1 : Hashtbl.HashedType) (H2 : Hashtbl.HashedType) = struct
    include Table.Make (Container (Unseeded (H1)) (Unseeded (H2)))

    let create n = create ~random:false n
  end

  module Bucket = struct
    let add bucket k1 k2 d = Buckets.push bucket (make k1 k2 d)
    let remove bucket k1 k2 = Buckets.remove_first bucket (has_keys k1 k2)
    let find bucket k1 k2 = Buckets.find_first bucket (has_keys k1 k2)

    include Buckets

    type ('k1, 'k2, 'd) t = E.t list ref
  end
end

module Kn = struct
  include Any

  type ('k, 'd) t = E.t

  let create = E.create
  let get_key = key
  let get_key_copy = key_copy
  let set_key = put_key
  let unset_key = E.unset_key
  let check_key = E.check_key
  let blit_key = E.blit_key

  let make keys d =
    let e = create (Array.length keys) in
    Array.iteri (set_key e) keys;
    set_data e d;
    e

  let has_keys keys e =
    Array.length keys = E.length e && for_all_keys e (fun i -> has_key e i keys.(i))

  let query e keys = if has_keys keys e then get_data e else None

  module Container (K : Key) = struct
    type t = K.t array
    type 'a container = E.t

    let hash seed keys = Array.fold_left (fun hash k -> mix hash (K.hash seed k)) 0 keys

    let equal e keys =
      let is_same i = compare_key K.equal e i keys.(i) = ETrue in
      if Array.length keys = E.length e && for_all_keys e is_same then Table.ETrue else EFalse

    let create = make

    let get_key e =
      let keys = Array.init (E.length e) (key e) in
      if Array.for_all Option.is_some keys then Some (Array.map Option.get keys) else None

    let get_data = get_data
    let check_key = has_all_keys
  end

  module MakeSeeded (H : Hashtbl.SeededHashedType) = Table.Make (Container (Seeded (H)))

  module Make (H : Hashtbl.HashedType) = struct
    include Table.Make (Container (Unseeded (H)))

    let create n = create ~random:false n
  end

  module Bucket = struct
    let add bucket keys d = Buckets.push bucket (make keys d)
    let remove bucket keys = Buckets.remove_first bucket (has_keys keys)
    let find bucket keys = Buckets.find_first bucket (has_keys keys)

    include Buckets

    type ('k, 'd) t = E.t list ref
  end
end

module GenHashTable = struct
  type equal = Table.equal = ETrue | EFalse | EDead

  module MakeSeeded = Table.Make
end
