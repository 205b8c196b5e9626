(* Ranks hands of cards by sorting records with the general comparison. *)
type kind = High | Pair | Two_pairs | Three | Full_house | Four | Five
type hand = { kind : kind; strengths : int list; bid : int }

let kind cards =
  let count c = List.length (List.filter (( = ) c) cards) in
  match List.sort_uniq compare cards |> List.map count |> List.sort (Fun.flip compare) with
  | [ 5 ] -> Five
  | 4 :: _ -> Four
  | [ 3; 2 ] -> Full_house
  | 3 :: _ -> Three
  | 2 :: 2 :: _ -> Two_pairs
  | 2 :: _ -> Pair
  | _ -> High

let parse line =
  Scanf.sscanf line "%s %d" (fun text bid ->
      let cards = List.of_seq (String.to_seq text) in
      { kind = kind cards; strengths = List.map (String.index "23456789TJQKA") cards; bid })

let () =
  Random.init 7;
  for _ = 1 to 12 do
    let line _ = String.init 5 (fun _ -> "23456789TJQKA".[Random.int 13]) ^ " " ^ string_of_int (Random.int 1000) in
    List.init 15_000 line |> List.map parse |> List.sort compare
    |> List.mapi (fun rank hand -> (rank + 1) * hand.bid)
    |> List.fold_left ( + ) 0 |> Printf.printf "%d\n"
  done
