(* Printexc, Obj, Lazy, Gc and Lexing. *)
let t name f = Printf.printf "%s: %s\n" name (try f () with e -> "raises " ^ Printexc.to_string e)

type shape = Dot | Line of int * int | Box of float

exception Mixed of int * string * float * shape

let () =
  List.iter
    (fun e -> print_endline (Printexc.to_string e))
    [ Exit; Not_found; Stack_overflow; Out_of_memory; Failure "a\n"; Mixed (1, "a", 2., Line (1, 2)); Match_failure ("f", 1, 2); Assert_failure ("f", 1, 2);
      Queue.Empty; Lazy.Undefined; Arg.Bad "b"; Stream.Failure; Sys.Break; Scanf.Scan_failure "s"; Fun.Finally_raised Exit ];
  Printexc.register_printer (function Mixed (n, _, _, _) -> Some (string_of_int n) | _ -> failwith "ignored");
  t "printer" (fun () -> raise (Mixed (1, "a", 2., Dot)));
  t "slot" (fun () -> Printexc.exn_slot_name (Failure "a"));
  t "tags" (fun () ->
      Obj.[ repr Dot; repr (Box 1.); repr 1.; repr "s"; repr [| 1. |]; repr 1l; repr succ; repr Exit; repr (object end); repr (lazy (succ 1)) ]
      |> List.map (fun v -> string_of_int (Obj.tag v))
      |> String.concat " ");
  t "blocks" (fun () ->
      let v = Obj.new_block 0 2 in
      Obj.set_field v 1 (Obj.repr 7);
      match Obj.obj (Obj.dup v) with Line (a, b) -> Printf.sprintf "%d %d %d" a b (Obj.size v) | _ -> "other");
  t "reachable" (fun () -> let l = List.init 3 Fun.id in string_of_int (Obj.reachable_words (Obj.repr (l, l))));
  t "no constructor" (fun () -> Obj.Extension_constructor.(name (of_val 1)));
  t "lazy cycle" (fun () -> let rec l = lazy (Lazy.force l) in Lazy.force l);
  t "lazy failure" (fun () ->
      let runs = ref 0 in
      let l = lazy (incr runs; raise Exit) in
      for _ = 1 to 2 do try Lazy.force l with Exit -> () done;
      Printf.sprintf "%d %B %B" !runs (Lazy.is_val l) (Lazy.is_val (Lazy.from_val 1.)));
  t "collections" (fun () ->
      let before = Gc.quick_stat () and kept = List.init 1000 string_of_int in
      Gc.full_major ();
      let after = Gc.stat () in
      Printf.sprintf "%B %B %s" (after.major_collections > before.major_collections)
        (after.minor_words > before.minor_words) (List.nth kept 999));
  t "positions" (fun () ->
      let b = Lexing.from_function (fun chunk _ -> Bytes.blit_string "abc" 0 chunk 0 3; 3) in
      b.refill_buff b;
      b.lex_curr_pos <- 2;
      Lexing.set_filename b "f";
      Lexing.new_line b;
      Printf.sprintf "%s %s %d" (Lexing.lexeme b) b.lex_curr_p.pos_fname b.lex_curr_p.pos_lnum)
