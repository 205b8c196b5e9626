(* The UTF codecs, on every short text over the bytes where a rule changes. *)
let log = Buffer.create 4096

let summarise name f =
  Buffer.clear log;
  f ();
  Printf.printf "%s %s\n" name (Digest.to_hex (Digest.string (Buffer.contents log)))

let rec each_text alphabet n prefix f =
  f prefix;
  if n > 0 then String.iter (fun c -> each_text alphabet (n - 1) (prefix ^ String.make 1 c) f) alphabet

let decode get is_valid s =
  if s <> "" then begin
    let d = get s 0 in
    Buffer.add_int32_le log (Int32.of_int (Uchar.to_int (Uchar.utf_decode_uchar d)));
    Buffer.add_int8 log ((4 * Uchar.utf_decode_length d) + (2 * Bool.to_int (Uchar.utf_decode_is_valid d)) + Bool.to_int (is_valid s))
  end

let () =
  summarise "utf-8" (fun () ->
      String.iter
        (fun first ->
          each_text "\x7f\x80\x8f\x90\x9f\xa0\xbf\xc0" (if first >= '\xf0' then 3 else 2) (String.make 1 first)
            (decode String.get_utf_8_uchar String.is_valid_utf_8))
        "\x00\x7f\x80\xc1\xc2\xdf\xe0\xe1\xed\xef\xf0\xf1\xf4\xf5");
  let units = "\x00\xd7\xd8\xdb\xdc\xdf\xe0" in
  summarise "utf-16be" (fun () -> each_text units 4 "" (decode String.get_utf_16be_uchar String.is_valid_utf_16be));
  summarise "utf-16le" (fun () -> each_text units 4 "" (decode String.get_utf_16le_uchar String.is_valid_utf_16le))

let codecs =
  Bytes.[ (set_utf_8_uchar, get_utf_8_uchar); (set_utf_16be_uchar, get_utf_16be_uchar); (set_utf_16le_uchar, get_utf_16le_uchar) ]

let () =
  List.iter
    (fun (set, get) ->
      List.iter
        (fun code ->
          Printf.printf "%x:" code;
          for i = -1 to 5 do
            let b = Bytes.make 4 '.' in
            match set b i (Uchar.of_int code) with
            | size -> Printf.printf " %d%S" size (Bytes.to_string b)
            | exception Invalid_argument reason -> Printf.printf " (%s)" reason
          done;
          print_newline ())
        [ 0x7f; 0x80; 0x7ff; 0x800; 0xffff; 0x10000; 0x10ffff ];
      List.iter
        (fun i -> try ignore (get (Bytes.make 2 'a') i) with Invalid_argument reason -> print_endline reason)
        [ -1; 2 ])
    codecs
