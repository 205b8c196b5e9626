(* Random sequences of boxes, breaks, tabs and tags. An argument sets the rounds. *)
let rounds = if Array.length Sys.argv > 1 then int_of_string Sys.argv.(1) else 25
let pick choices = choices.(Random.int (Array.length choices))

open Format

let word () = String.make (Random.int 9) (pick [| 'a'; 'b'; 'c'; 'd' |])

let act f =
  let n = Random.int 4 and m = Random.int 4 in
  match Random.int 40 with
  | 0 | 1 -> pp_open_box f n
  | 2 -> pp_open_hbox f ()
  | 3 -> pp_open_vbox f n
  | 4 | 5 -> pp_open_hvbox f n
  | 6 | 7 -> pp_open_hovbox f n
  | 8 | 9 | 10 | 11 | 12 | 13 -> pp_close_box f ()
  | 14 | 15 | 16 | 17 | 18 -> pp_print_space f ()
  | 19 | 20 -> pp_print_break f n (m - 1)
  | 21 -> pp_print_custom_break f ~fits:(pick [| ""; ";" |], n, "") ~breaks:(",", m, pick [| ""; "| " |])
  | 22 -> if n = 0 then pp_force_newline f () else if n = 1 then pp_print_if_newline f ()
  | 23 -> if n < 2 then pp_open_stag f (String_tag "t") else pp_close_stag f ()
  | 24 -> if n < 3 then pp_open_tbox f () else pp_close_tbox f ()
  | 25 -> if n < 2 then pp_set_tab f () else pp_print_tbreak f m 1
  | 26 -> if n = 0 && m = 0 then pp_print_flush f () else pp_print_as f m "#"
  | _ -> pp_print_string f (word ())

let () =
  for _ = 1 to rounds do
    let f = formatter_of_out_channel stdout in
    pp_set_margin f (1 + Random.int 45);
    if Random.bool () then pp_set_max_indent f (Random.int 30);
    if Random.int 5 = 0 then pp_set_max_boxes f (Random.int 6);
    pp_set_tags f (Random.bool ());
    Printf.printf "-- %d %d\n" (pp_get_margin f ()) (pp_get_max_indent f ());
    for _ = 1 to 60 do act f done;
    pp_print_newline f ()
  done
