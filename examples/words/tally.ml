module Counts = Map.Make (String)

type t = int Counts.t

let empty = Counts.empty
let add counts word = Counts.update word (fun n -> Some (1 + Option.value n ~default:0)) counts

let most_common limit counts =
  Counts.bindings counts
  |> List.stable_sort (fun (_, a) (_, b) -> compare b a)
  |> List.filteri (fun rank _ -> rank < limit)
