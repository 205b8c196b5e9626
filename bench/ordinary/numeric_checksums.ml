(* A cyclic redundancy check, a mixing hash and a generator, on the three boxed integers. *)
let table =
  Array.init 256 (fun n ->
      let c = ref (Int32.of_int n) in
      for _ = 0 to 7 do
        let shifted = Int32.shift_right_logical !c 1 in
        c := if Int32.logand !c 1l = 1l then Int32.logxor 0xedb88320l shifted else shifted
      done;
      !c)

let crc data =
  let update c byte = Int32.(logxor table.((to_int c lxor Char.code byte) land 255) (shift_right_logical c 8)) in
  Int32.lognot (Bytes.fold_left update (-1l) data)

let state = ref 88172645463325252L

let next () =
  let open Int64 in
  let x = logxor !state (shift_left !state 13) in
  let x = logxor x (shift_right_logical x 7) in
  state := logxor x (shift_left x 17);
  !state

let () =
  let data = Bytes.create 4096 and mixed = ref 0n in
  for _ = 1 to 12_000 do
    for i = 0 to 511 do
      Bytes.set_int64_be data (8 * i) (next ())
    done;
    mixed := Nativeint.(add (mul !mixed 31n) (of_int32 (crc data)))
  done;
  Printf.printf "%nx %Lu\n" !mixed (Int64.unsigned_rem !state 1_000_003L)
