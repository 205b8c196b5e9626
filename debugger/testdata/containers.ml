type light = Red | Green

module Names = Map.Make (String)
module Lights = Stdlib.Set.Make (struct type t = light let compare = compare end)
module Flags = Hashtbl.Make (struct type t = bool let equal = ( = ) let hash = Bool.to_int end)
module Seeded = Hashtbl.MakeSeeded (struct type t = char let equal = ( = ) let hash _ = Char.code end)
module Labelled = MoreLabels.Map.Make (Char)
module Alias = Names
module Extended = struct include Stdlib.Set.Make (Char) let of_string s = of_seq (String.to_seq s) end
module Bag : sig type t val of_list : light list -> t end = Lights
module Index (K : Map.OrderedType) : sig type t val one : K.t -> t end = struct
  module M = Map.Make (K)
  type t = { mutable hits : int; entries : unit M.t }
  let one k = { hits = 0; entries = M.singleton k () }
end
module By_light = Index (struct type t = light let compare = compare end)
module Words = Weak.Make (struct type t = string let equal = ( = ) let hash = Hashtbl.hash end)

(* The library's signature, on a type of our own. *)
module Mine : sig include Map.OrderedType val make : light -> t end = struct
  type t = { label : string; now : light }
  let compare = compare
  let make now = { label = "mine"; now }
end

let count_keys (type k) (module K : Map.OrderedType with type t = k) (key : k) =
  let module M = Map.Make (K) in
  let local = M.singleton key [ Green ] in
  M.cardinal local

let () =
  let names = Names.(empty |> add "south" Red |> add "north" Green) in
  let table = Hashtbl.create 1000 and flags = Flags.create 1 and seeded = Seeded.create 1 in
  Hashtbl.add table (Some 'a') 1.5; Hashtbl.add table (Some 'a') 2.5; Flags.add flags true Red; Seeded.add seeded 'k' ();
  let queue = Queue.of_seq (List.to_seq [ Red; Green ]) and stack = Stack.of_seq (List.to_seq [ Red; Green ]) in
  let buffer = Buffer.create 100 and weak = Weak.create 2 and words = Words.create 1 and word = String.make 2 'w' in
  Buffer.add_string buffer "so\nfar"; Weak.set weak 1 (Some word); Words.add words word;
  let index = By_light.one Green in
  let loop = Queue.create () in
  Queue.add (`Queue loop) loop;
  ignore (Sys.opaque_identity (names, table, flags, seeded, queue, stack, buffer, weak, words, word, index, loop));
  ignore (count_keys (module Bool) true)
