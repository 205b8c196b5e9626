(* Integers of several bytes in buffers and byte sequences, at every alignment and at the ends. *)
let hex s = String.concat "" (List.init (String.length s) (fun i -> Printf.sprintf "%02x" (Char.code s.[i])))

(* The buffer starts small, so that it grows in the middle of a number. *)
let () =
  let b = Buffer.create 1 in
  for k = 1 to 3 do
    Buffer.add_int64_be b (Int64.mul 0xf1e2d3c4b5a69788L (Int64.of_int k));
    Buffer.add_int8 b k;
    Buffer.add_int16_le b (-258 * k);
    Buffer.add_int32_be b (Int32.of_int (-0x01020304 * k));
    Buffer.add_uint16_be b (0x7a1b2 * k);
    Buffer.add_int32_le b (Int32.of_int (0x71828394 * k));
    Buffer.add_int64_le b (Int64.of_int (-k))
  done;
  print_endline (hex (Buffer.contents b))

let () =
  [ min_int; -8; -1; 0; 1; 2; 5; 6; 7; 8; 9; max_int ] |> List.iter (fun i ->
    let b = Bytes.init 9 (fun k -> Char.chr (0x79 + 3 * k)) in
    let attempt f = print_string (try f () with Invalid_argument _ -> "-"); print_char ' ' in
    let written () = hex (Bytes.to_string b) in
    attempt (fun () -> Printf.sprintf "%d %d" (Bytes.get_int16_le b i) (Bytes.get_uint16_be b i));
    attempt (fun () -> Printf.sprintf "%ld %ld" (Bytes.get_int32_le b i) (Bytes.get_int32_be b i));
    attempt (fun () -> Printf.sprintf "%Ld %Ld" (Bytes.get_int64_le b i) (Bytes.get_int64_be b i));
    attempt (fun () -> Bytes.set_int64_be b i 0x8102030405060788L; written ());
    attempt (fun () -> Bytes.set_int32_be b i 0xa1b2c3d4l; written ());
    attempt (fun () -> Bytes.set_int16_be b i (-2); written ());
    print_endline (written ()))
