(* Finds the numbers whose digest, after a key, starts with zeros. *)
let () =
  let rec search key n =
    let digest = Digest.to_hex (Digest.string (key ^ string_of_int n)) in
    if String.sub digest 0 4 = "0000" then (n, digest) else search key (n + 1)
  in
  for door = 1 to 18 do
    let n, digest = search (Printf.sprintf "door%d-" door) 0 in
    Printf.printf "%d %s\n" n digest
  done
