(* Builds a trie of words, saves it with Marshal, and completes prefixes from the copy. *)
module Letters = Map.Make (Char)

type trie = { count : int; next : trie Letters.t }

let empty = { count = 0; next = Letters.empty }

let rec add word i trie =
  if i = String.length word then { trie with count = trie.count + 1 }
  else
    let grow child = Some (add word (i + 1) (Option.value child ~default:empty)) in
    { trie with next = Letters.update word.[i] grow trie.next }

let rec words prefix trie found =
  let found = if trie.count > 0 then prefix :: found else found in
  Letters.fold (fun c -> words (prefix ^ Char.escaped c)) trie.next found

let () =
  Gc.set { (Gc.get ()) with Gc.space_overhead = 120 };
  Random.init 2;
  let trie = ref empty and total = ref 0 in
  for i = 1 to 90_000 do
    trie := add (String.init (3 + Random.int 5) (fun _ -> Char.chr (97 + Random.int 12))) 0 !trie;
    if i mod 15_000 = 0 then begin
      let copy : trie = Marshal.from_string (Marshal.to_string !trie []) 0 in
      total := !total + List.length (words "" copy [])
    end
  done;
  Printf.printf "%d\n" !total
