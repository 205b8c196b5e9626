let t name f = Printf.printf "%s: %s\n" name (try f () with e -> "raises " ^ Printexc.to_string e)

let s name f = t name (fun () -> String.escaped (f ()))
let n name f = t name (fun () -> string_of_int (f ()))
let b name f = s name (fun () -> Bytes.to_string (f (Bytes.of_string "abcdefgh")))
let changed name f = b name (fun bytes -> f bytes; bytes)
let buffered name f = s name (fun () -> let buffer = Buffer.create 0 in f buffer; Buffer.contents buffer)

let () =
  s "make" (fun () -> String.make (-1) 'a');
  s "too long" (fun () -> String.make (Sys.max_string_length + 1) 'a');
  s "sub" (fun () -> String.sub "abc" 2 max_int);
  s "concat" (fun () -> String.concat ", " [ "a"; ""; "b" ] ^ String.concat "-" []);
  s "split" (fun () -> String.concat "|" (String.split_on_char ',' ",a,,b,"));
  s "trim" (fun () -> String.trim "\012 \t a b\r\n");
  s "escaped" (fun () -> String.escaped "'\"\\\b\011\127\200" ^ Char.escaped '\'' ^ Char.escaped '"');
  s "case" (fun () -> String.(uppercase_ascii "aé{" ^ capitalize_ascii "ab" ^ uncapitalize_ascii "" ^ lowercase_ascii "@AZ["));
  s "of_seq" (fun () -> String.of_seq (String.to_seq (String.init 70 (fun i -> Char.chr (48 + i)))));
  n "index_from at the end" (fun () -> String.index_from "abc" 3 'a');
  n "index_from past it" (fun () -> String.index_from "abc" 4 'a');
  n "rindex_from" (fun () -> String.rindex_from "abc" 3 'a');
  n "contains_from" (fun () -> Bool.to_int (String.contains_from "abc" 4 'a'));
  n "rcontains_from" (fun () -> Bool.to_int (String.rcontains_from "" 0 'a'));
  n "compare" (fun () -> String.compare "ab" "b" + (10 * Char.compare 'a' 'z'));
  n "int16" (fun () -> String.get_int16_be "\xff\xfe" 0);
  n "int16 outside" (fun () -> String.get_int16_le "ab" 1);
  n "chr" (fun () -> Char.code (Char.chr 256));
  n "uchar" (fun () -> Uchar.to_int (Uchar.of_int 0xd800));
  n "uchar succ" (fun () -> Uchar.to_int (Uchar.succ (Uchar.of_int 0xd7ff)));
  n "uchar to_char" (fun () -> Char.code (Uchar.to_char (Uchar.of_int 300)));
  changed "overlap" (fun x -> Bytes.blit x 0 x 2 5);
  changed "blit" (fun x -> Bytes.blit x 0 x 4 5);
  changed "blit_string" (fun x -> Bytes.blit_string "xy" 1 x 0 2);
  changed "fill" (fun x -> Bytes.fill x 1 6 '.');
  changed "fill outside" (fun x -> Bytes.fill x 8 1 '.');
  changed "int64" (fun x -> Bytes.set_int64_be x 0 (Int64.neg (Bytes.get_int64_le x 0)));
  changed "int32 outside" (fun x -> Bytes.set_int32_le x 5 0l);
  b "shrink" (fun x -> Bytes.extend x (-2) (-3));
  b "shrink too far" (fun x -> Bytes.extend x (-5) (-4));
  b "extend too far" (fun x -> Bytes.extend x max_int 1);
  buffered "utf" (fun x -> List.iter (fun c -> let u = Uchar.of_int c in Buffer.add_utf_8_uchar x u; Buffer.add_utf_16be_uchar x u) [ 65; 0xe9; 0x20ac; 0x1f42b ]);
  buffered "substitute" (fun x -> Buffer.add_substitute x String.uppercase_ascii {|$a ${b c}$(d(e)) \$f \g $_1.|});
  buffered "substitute unclosed" (fun x -> Buffer.add_substitute x Fun.id "${a");
  buffered "itself" (fun x -> Buffer.add_string x "ab"; Buffer.add_buffer x x; Buffer.truncate x 3);
  buffered "substring" (fun x -> Buffer.add_substring x "ab" 1 2);
  buffered "nth" (fun x -> Buffer.add_char x (Buffer.nth x 0));
  s "digest" (fun () -> Digest.(to_hex (from_hex (to_hex (substring "xabc" 1 3)))));
  s "bad digest" (fun () -> Digest.from_hex (String.make 32 'g'));
  List.iter
    (fun p ->
       Filename.(Printf.printf "%S: %S %S %S %B %B %s\n" p (dirname p) (basename p) (extension p) (is_relative p) (is_implicit p) (quote p)))
    [ ""; "/"; "//a//"; "a/b.c.d"; "./.rc"; "../a."; "a.b/c"; ".."; "it's" ];
  s "chop_extension" (fun () -> Filename.chop_extension "a");
  s "command" (fun () -> Filename.quote_command "ls" ~stdout:"o" ~stderr:"o" [ "a b" ])
