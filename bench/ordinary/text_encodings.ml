(* Encodes text as UTF-8, base 64 and escapes, and decodes it again. *)
let alphabet = "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/"

let encode s =
  let out = BytesLabels.create (String.length s / 3 * 4) in
  for i = 0 to (String.length s / 3) - 1 do
    let group = (String.get_uint16_be s (3 * i) lsl 8) lor Char.code s.[(3 * i) + 2] in
    for k = 0 to 3 do
      Bytes.set out ((4 * i) + k) alphabet.[(group lsr (18 - (6 * k))) land 63]
    done
  done;
  Bytes.to_string out

let decode s =
  let out = Buffer.create 16 and bits = ref 0 in
  StringLabels.iteri s ~f:(fun i c ->
      bits := ((!bits lsl 6) lor String.index alphabet c) land 0xffffff;
      if i mod 4 > 0 then Buffer.add_char out (Char.chr ((!bits lsr (6 - (2 * (i mod 4)))) land 255)));
  Buffer.contents out

let () =
  let same = ref 0 in
  for round = 1 to 9000 do
    let text = Buffer.create 16 in
    for i = 0 to 299 do
      Buffer.add_utf_8_uchar text (Uchar.of_int (if i mod 5 = 0 then 0x3b1 + (round * i mod 3000) else 32 + (i mod 90)))
    done;
    let s = Buffer.sub text 0 (Buffer.length text / 3 * 3) in
    if decode (encode s) = s && Scanf.unescaped (String.escaped s) = s then incr same
  done;
  Printf.printf "%d\n" !same
