(* Rewrites a large tree of markup again and again, so that much of the heap is old and dies. *)
type node = Text of string | Element of string * (string * string) list * node list

let rec build depth n =
  if depth = 0 then Text (string_of_int n)
  else Element ([| "div"; "b"; "i" |].(n mod 3), [ ("id", "n") ], List.init 4 (fun i -> build (depth - 1) ((n * 5) + i)))

let rec rewrite = function
  | Text s -> Text s
  | Element (tag, attributes, children) ->
      let tag = match tag with "b" -> "strong" | "strong" -> "i" | "i" -> "b" | other -> other in
      Element (tag, List.map (fun (k, v) -> (v, k)) attributes, List.rev_map rewrite children)

let rec weight = function
  | Text s -> String.length s
  | Element (tag, _, children) -> List.fold_left (fun sum child -> sum + weight child) (String.length tag) children

let () =
  let page = ref (build 9 1) in
  for _ = 1 to 14 do
    page := rewrite !page
  done;
  Printf.printf "%d\n" (weight !page)
