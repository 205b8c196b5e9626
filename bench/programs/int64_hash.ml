(* Random numbers, a string hash and a checksum on boxed 64-bit and 32-bit integers. *)
type generator = { mutable state : int64 }

let next (g : generator) : int64 =
  let shifted x by = Int64.logxor x (Int64.shift_right_logical x by) in
  g.state <- Int64.add g.state 0x9E3779B97F4A7C15L;
  let z = Int64.mul (shifted g.state 30) 0xBF58476D1CE4E5B9L in
  shifted (Int64.mul (shifted z 27) 0x94D049BB133111EBL) 31

let hash (text : string) : int64 =
  let h = ref 0xcbf29ce484222325L in
  for i = 0 to String.length text - 1 do
    h := Int64.mul (Int64.logxor !h (Int64.of_int (Char.code text.[i]))) 0x100000001b3L
  done;
  !h

let table : int32 array =
  let rec divide c bits =
    if bits = 0 then c
    else
      let half = Int32.shift_right_logical c 1 in
      divide (if Int32.logand c 1l = 0l then half else Int32.logxor half 0xEDB88320l) (bits - 1)
  in
  Array.init 256 (fun n -> divide (Int32.of_int n) 8)

let checksum (text : string) : int32 =
  let step c byte = Int32.logxor table.((Int32.to_int c lxor Char.code byte) land 255) (Int32.shift_right_logical c 8) in
  Int32.lognot (String.fold_left step (-1l) text)

let () =
  let g = { state = 1L } and hashes = ref 0L and sums = ref 0l in
  for _ = 1 to 2500 do
    let text = String.init 1000 (fun _ -> Char.chr (Int64.to_int (next g) land 255)) in
    hashes := Int64.add !hashes (hash text);
    sums := Int32.logxor !sums (checksum text)
  done;
  Printf.printf "%Lx %lx\n" !hashes !sums
