(* Marshal at its edges: what is refused, buffers and channels, and data that OCaml wrote. *)

let hex s = String.concat "" (List.init (String.length s) (fun i -> Printf.sprintf "%02x" (Char.code s.[i])))
let unhex h = String.init (String.length h / 2) (fun i -> Char.chr (int_of_string ("0x" ^ String.sub h (2 * i) 2)))
let report name f = Printf.printf "%s: %s\n" name (try f () with e -> Printexc.to_string e)
let write ?(flags = []) name v = report name (fun () -> hex (Marshal.to_string v flags))
let copy (v : 'a) : 'a = Marshal.from_string (Marshal.to_string v []) 0

let message ?(numbered = 0) ?(words = 0) items =
  unhex (Printf.sprintf "8495a6be%08x%08x%016x%s" (String.length items / 2) numbered words items)

exception Mine of int

let () =
  write "function" [ Some succ ];
  write "object" (object method m = 1 end);
  write "suspension" (lazy (print_string ""));
  write "abstract" (Obj.new_block Obj.abstract_tag 1);
  write "predefined" [ Not_found; Failure "x"; Invalid_argument "y"; End_of_file; Division_by_zero; Stack_overflow ];
  write "too wide" ~flags:[ Compat_32 ] (1 lsl 30);
  write "no dimensions" Bigarray.(Array0.of_value int32 c_layout 1l);
  write "long dimension" Bigarray.(Array2.create char c_layout 0 65535);
  let forced l = ignore (Lazy.force l); l in
  write "forced twice" (forced (lazy (forced (lazy (float (Array.length Sys.argv * 0))))));
  report "exception" (fun () ->
    let e = copy (Mine 3) in
    Printf.sprintf "%b %b %b %b" (match e with Mine _ -> true | _ -> false) (e = Mine 3) (e = e)
      (copy Not_found = Not_found));
  report "exception's text" (fun () -> Printexc.to_string (copy (Failure "x")))

let () =
  let read name s = report name (fun () -> string_of_int (Marshal.from_string s 0)) in
  read "short" "abc";
  read "no magic" (String.make 30 'a');
  read "cut" (String.sub (message "0001") 0 21);
  read "unknown code" (message "1f");
  read "unknown custom" (message ~numbered:1 ~words:3 "195f7a0000000000");
  read "bad nativeint" (message ~numbered:1 ~words:3 "195f6e000300000000");
  report "big header" (fun () ->
    let a, b = Marshal.from_string (unhex (Printf.sprintf "8495a6bf00000000%016x%016x%016xa021610401" 5 2 5)) 0 in
    a ^ b);
  report "rare codes" (fun () ->
    let items =
      [ "130000000000002400"; "15000000000000000161"; "0b3ff8000000000000"; "0d014004000000000000";
        "0f00000001400c000000000000"; "1600000000000000014012000000000000";
        "07000000010000000000001640"; "125f6900fffffffe"; "0600000007"; "140000000000000007" ]
    in
    let s, a, b, c, d, e, i, s', s'' = Marshal.from_string (message ~numbered:8 ~words:25 (String.concat "" items)) 0 in
    Printf.sprintf "%s %g %g %g %g %g %ld %b %b" s a b.(0) c.(0) d.(0) e.(0) i (s == s') (s == s''))

let () =
  let buffer = Bytes.make 30 '.' in
  let into pos len = report "to_buffer" (fun () -> string_of_int (Marshal.to_buffer buffer pos len "ab" [])) in
  into 8 23; into 0 22; into 7 23;
  report "sizes" (fun () -> Printf.sprintf "%d %d" (Marshal.data_size buffer 7) (Marshal.total_size buffer 7));
  report "from_bytes" (fun () -> Marshal.from_bytes buffer 7);
  report "data_size" (fun () -> string_of_int (Marshal.data_size buffer 11))

let () =
  let path = Filename.temp_file "marshal" ".data" in
  let through name fill =
    let oc = open_out_bin path in
    fill oc;
    close_out oc;
    let ic = open_in_bin path in
    for _ = 1 to 2 do report name (fun () -> Digest.to_hex (Digest.string (input_value ic))) done;
    close_in ic
  in
  through "two" (fun oc -> output_value oc (String.make 400_000 'x'); Marshal.to_channel oc "y" []);
  through "one" (fun oc -> output_value oc "z");
  through "cut header" (fun oc -> output_string oc "\x84\x95");
  through "cut items" (fun oc -> output_string oc (String.sub (message "2161") 0 21));
  through "no magic" (fun oc -> output_string oc (String.make 20 'a'));
  Sys.remove path

type tree = Leaf | Node of tree * int

let () =
  let long = Array.to_list (Array.init 70_000 Fun.id) in
  let deep = List.fold_left (fun t n -> Node (t, n)) Leaf long in
  let far = (long, deep, long) in
  report "long" (fun () -> Digest.to_hex (Digest.string (Marshal.to_string far [])));
  let a, b, c = copy far in
  Printf.printf "%b %b %b\n" (a = long) (b = deep) (a == c)

let () =
  let table = Hashtbl.create 1 and queue = Queue.of_seq (List.to_seq [ 1; 2 ]) in
  Hashtbl.add table "a" 1;
  write "table" table;
  write "queue" queue;
  let table = copy table and queue = copy queue in
  for i = 1 to 99 do Hashtbl.add table (string_of_int i) i done;
  Queue.add 3 queue;
  Printf.printf "%d %d %d\n" (Hashtbl.find table "a") (Hashtbl.find table "99") (Queue.fold ( + ) 0 queue)
