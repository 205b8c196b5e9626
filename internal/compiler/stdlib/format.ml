module Layout = Omlvm_layout

type stag = ..
type tag = string
type stag += String_tag of tag

type geometry = { max_indent : int; margin : int }

type formatter_out_functions = {
  out_string : string -> int -> int -> unit;
  out_flush : unit -> unit;
  out_newline : unit -> unit;
  out_spaces : int -> unit;
  out_indent : int -> unit;
}

type formatter_stag_functions = {
  mark_open_stag : stag -> string;
  mark_close_stag : stag -> string;
  print_open_stag : stag -> unit;
  print_close_stag : stag -> unit;
}

type formatter_tag_functions = {
  mark_open_tag : tag -> string;
  mark_close_tag : tag -> string;
  print_open_tag : tag -> unit;
  print_close_tag : tag -> unit;
}

type formatter = {
  layout : Layout.t;
  mutable on_tag : formatter_stag_functions;
  mutable prints_tags : bool;
  mutable marks_tags : bool;
  mutable printed_tags : stag list; (* open where items enter the layout *)
  mutable marked_tags : stag list; (* open where they leave it *)
}

(* Boxes, text and breaks *)

let pp_open_box f offset = Layout.open_box f.layout Structural offset
let pp_open_hbox f () = Layout.open_box f.layout Horizontal 0
let pp_open_vbox f offset = Layout.open_box f.layout Vertical offset
let pp_open_hvbox f offset = Layout.open_box f.layout Consistent offset
let pp_open_hovbox f offset = Layout.open_box f.layout Packed offset
let pp_close_box f () = Layout.close_box f.layout
let pp_print_as f width s = Layout.text f.layout width s
let pp_print_string f s = pp_print_as f (String.length s) s
let pp_print_bytes f b = pp_print_string f (Bytes.to_string b)
(*$ since 5.3 *)
let pp_print_substring_as ~pos ~len f width s = Layout.substring f.layout width s pos len
let pp_print_substring ~pos ~len f s = pp_print_substring_as ~pos ~len f len s
(*$ end *)
let pp_print_int f n = pp_print_string f (string_of_int n)
let pp_print_float f x = pp_print_string f (string_of_float x)
let pp_print_char f c = pp_print_string f (String.make 1 c)
let pp_print_bool f b = pp_print_string f (string_of_bool b)
let pp_print_custom_break f ~fits ~breaks = Layout.break f.layout ~fits ~breaks

let pp_print_break f blanks offset =
  pp_print_custom_break f ~fits:("", blanks, "") ~breaks:("", offset, "")

let pp_print_space f () = pp_print_custom_break f ~fits:("", 1, "") ~breaks:("", 0, "")
let pp_print_cut f () = pp_print_custom_break f ~fits:("", 0, "") ~breaks:("", 0, "")
let pp_force_newline f () = Layout.newline f.layout
let pp_print_if_newline f () = Layout.if_newline f.layout
let pp_open_tbox f () = Layout.open_tabs f.layout
let pp_close_tbox f () = Layout.close_tabs f.layout
let pp_set_tab f () = Layout.set_tab f.layout
let pp_print_tbreak f gap offset = Layout.tab f.layout gap offset
let pp_print_tab f () = pp_print_tbreak f 0 0

(* Tags *)

let pp_open_stag f tag =
  if f.prints_tags then begin
    f.printed_tags <- tag :: f.printed_tags;
    f.on_tag.print_open_stag tag
  end;
  if f.marks_tags then
    Layout.mark f.layout (fun () ->
        f.marked_tags <- tag :: f.marked_tags;
        Some (f.on_tag.mark_open_stag tag))

let closing_mark f () =
  match f.marked_tags with
  | [] -> None
  | tag :: outer -> f.marked_tags <- outer; Some (f.on_tag.mark_close_stag tag)

let pp_close_stag f () =
  if f.marks_tags then Layout.mark f.layout (closing_mark f);
  match f.printed_tags with
  | tag :: outer when f.prints_tags -> f.printed_tags <- outer; f.on_tag.print_close_stag tag
  | _ -> ()

let pp_open_tag f name = pp_open_stag f (String_tag name)
let pp_close_tag = pp_close_stag
let pp_set_print_tags f on = f.prints_tags <- on
let pp_set_mark_tags f on = f.marks_tags <- on
let pp_set_tags f on = pp_set_print_tags f on; pp_set_mark_tags f on
let pp_get_print_tags f () = f.prints_tags
let pp_get_mark_tags f () = f.marks_tags
let pp_set_formatter_stag_functions f functions = f.on_tag <- functions
let pp_get_formatter_stag_functions f () = f.on_tag

let of_tag_functions t =
  let named use otherwise = function String_tag name -> use name | _ -> otherwise in
  { mark_open_stag = named t.mark_open_tag ""; mark_close_stag = named t.mark_close_tag "";
    print_open_stag = named t.print_open_tag (); print_close_stag = named t.print_close_tag () }

let pp_set_formatter_tag_functions f functions = f.on_tag <- of_tag_functions functions

let pp_get_formatter_tag_functions f () =
  let t = f.on_tag and on_name use name = use (String_tag name) in
  { mark_open_tag = on_name t.mark_open_stag; mark_close_tag = on_name t.mark_close_stag;
    print_open_tag = on_name t.print_open_stag; print_close_tag = on_name t.print_close_stag }

(* Flushing *)

let finish f ~newline =
  List.iter (fun _ -> pp_close_stag f ()) f.printed_tags;
  Layout.finish f.layout ~newline;
  f.printed_tags <- [];
  f.marked_tags <- []

let pp_print_flush f () = finish f ~newline:false; (Layout.sink f.layout).flush ()
let pp_print_newline f () = finish f ~newline:true; (Layout.sink f.layout).flush ()

(* Limits *)

let pp_set_margin f n = Layout.set_margin f.layout n
let pp_get_margin f () = Layout.margin f.layout
let pp_set_max_indent f n = Layout.set_max_indent f.layout n
let pp_get_max_indent f () = Layout.max_indent f.layout
let pp_set_max_boxes f n = Layout.set_max_depth f.layout n
let pp_get_max_boxes f () = Layout.max_depth f.layout
let pp_over_max_boxes f () = Layout.too_deep f.layout
let pp_set_ellipsis_text f s = Layout.set_ellipsis f.layout s
let pp_get_ellipsis_text f () = Layout.ellipsis f.layout
(*$ until 4.13 *)
let check_geometry g = g.max_indent >= 2 && g.margin > g.max_indent
(*$ since 5.2 *)
let pp_infinity = Layout.unbounded
let check_geometry g = g.max_indent >= 2 && g.margin > g.max_indent && g.margin < pp_infinity
(*$ end *)
let pp_get_geometry f () = { margin = pp_get_margin f (); max_indent = pp_get_max_indent f () }
let apply_geometry f g = pp_set_margin f g.margin; pp_set_max_indent f g.max_indent
let pp_update_geometry f update = apply_geometry f (update (pp_get_geometry f ()))

let pp_safe_set_geometry f ~max_indent ~margin =
  if check_geometry { max_indent; margin } then apply_geometry f { max_indent; margin }

let pp_set_geometry f ~max_indent ~margin =
  if max_indent < 2 then invalid_arg "Format.pp_set_geometry: max_indent < 2"
  else if margin <= max_indent then invalid_arg "Format.pp_set_geometry: margin <= max_indent"
  (*$ since 5.2 *)
  else if margin >= pp_infinity then invalid_arg "Format.pp_set_geometry: margin >= pp_infinity"
  (*$ end *)
  else apply_geometry f { max_indent; margin }

(* Where output goes *)

let sink_of o : Layout.sink =
  { write = o.out_string; flush = o.out_flush; newline = o.out_newline; spaces = o.out_spaces;
    indent = o.out_indent }

let pp_set_formatter_out_functions f functions = Layout.set_sink f.layout (sink_of functions)

let pp_get_formatter_out_functions f () =
  let s = Layout.sink f.layout in
  { out_string = s.write; out_flush = s.flush; out_newline = s.newline; out_spaces = s.spaces;
    out_indent = s.indent }

let pp_set_formatter_output_functions f write flush =
  Layout.set_sink f.layout { (Layout.sink f.layout) with write; flush }

let pp_get_formatter_output_functions f () = let s = Layout.sink f.layout in (s.write, s.flush)

let pp_set_all_formatter_output_functions f ~out ~flush ~newline ~spaces =
  Layout.set_sink f.layout { (Layout.sink f.layout) with write = out; flush; newline; spaces }

let pp_get_all_formatter_output_functions f () =
  let s = Layout.sink f.layout in
  (s.write, s.flush, s.newline, s.spaces)

let blank_line = String.make 80 ' '

(* White space goes through whichever function writes the formatter's text at the time. *)
let direct_to f write flush =
  let put s n = (Layout.sink f.layout).write s 0 n in
  let rec spaces n = if n > 0 then (put blank_line (Int.min n 80); spaces (n - 80)) in
  let newline () = put "\n" 1 in
  Layout.set_sink f.layout { write; flush; newline; spaces; indent = spaces }

let pp_set_formatter_out_channel f oc = direct_to f (output_substring oc) (fun () -> flush oc)

let formatter_of_out_functions functions =
  let on_tag =
    of_tag_functions
      { mark_open_tag = (fun name -> "<" ^ name ^ ">");
        mark_close_tag = (fun name -> "</" ^ name ^ ">");
        print_open_tag = ignore; print_close_tag = ignore }
  in
  { layout = Layout.create (sink_of functions); on_tag; prints_tags = false; marks_tags = false;
    printed_tags = []; marked_tags = [] }

let make_formatter write flush =
  let f =
    formatter_of_out_functions
      { out_string = write; out_flush = flush; out_newline = ignore; out_spaces = ignore;
        out_indent = ignore }
  in
  direct_to f write flush;
  f

let formatter_of_out_channel oc = make_formatter (output_substring oc) (fun () -> flush oc)
let formatter_of_buffer b = make_formatter (Buffer.add_substring b) ignore
let std_formatter = formatter_of_out_channel stdout
let err_formatter = formatter_of_out_channel stderr
let stdbuf = Buffer.create 512
let str_formatter = formatter_of_buffer stdbuf
(*$ until 4.13 *)
let get_std_formatter () = std_formatter
let get_err_formatter () = err_formatter
let get_stdbuf () = stdbuf
let get_str_formatter () = str_formatter
(*$ since 5.0 *)

(* Keeps what is written until a flush, so that the output of domains does not mix. *)
let holding_formatter write flush =
  let held = Buffer.create 512 in
  let pass_on () =
    let text = Buffer.contents held in
    Buffer.clear held;
    write text 0 (String.length text);
    flush ()
  in
  make_formatter (Buffer.add_substring held) pass_on

let make_synchronized_formatter write flush = Domain.DLS.new_key (fun () -> holding_formatter write flush)

let synchronized_formatter_of_out_channel oc =
  make_synchronized_formatter (output_substring oc) (fun () -> flush oc)

(* The main domain has the values above. Any other makes its own when it first needs them. *)
let for_each_domain main make =
  let own = Omlvm_local.create (Some main) ~for_child:(fun _ -> None) in
  fun () ->
    match own.value with
    | Some made -> made
    | None ->
      let made = make () in
      own.value <- Some made;
      made

let formatter_for_domain oc () =
  let f = holding_formatter (output_substring oc) (fun () -> flush oc) in
  Domain.at_exit (pp_print_flush f);
  f

let get_std_formatter = for_each_domain std_formatter (formatter_for_domain stdout)
let get_err_formatter = for_each_domain err_formatter (formatter_for_domain stderr)
let get_stdbuf = for_each_domain stdbuf (fun () -> Buffer.create 512)
let get_str_formatter = for_each_domain str_formatter (fun () -> formatter_of_buffer (get_stdbuf ()))
(*$ end *)

let flush_str_formatter () =
  finish (get_str_formatter ()) ~newline:false;
  let text = Buffer.contents (get_stdbuf ()) in
  Buffer.reset (get_stdbuf ());
  text

let () = at_exit (fun () -> pp_print_flush std_formatter (); pp_print_flush err_formatter ())

(* A Go host may call the program long after its top level has ended. *)
external on_return_to_host : (unit -> unit) -> unit = "channel_on_return"

let flush_if_used f = if not (Layout.is_fresh f.layout) then pp_print_flush f ()
let () = on_return_to_host (fun () -> flush_if_used std_formatter; flush_if_used err_formatter)

(* Output as data *)

type symbolic_output_item =
  | Output_flush
  | Output_newline
  | Output_string of string
  | Output_spaces of int
  | Output_indent of int

type symbolic_output_buffer = symbolic_output_item list ref

let make_symbolic_output_buffer () = ref []
let clear_symbolic_output_buffer items = items := []
let get_symbolic_output_buffer items = List.rev !items
let flush_symbolic_output_buffer items = let all = List.rev !items in items := []; all
let add_symbolic_output_item items item = items := item :: !items

let formatter_of_symbolic_output_buffer items =
  let add = add_symbolic_output_item items in
  formatter_of_out_functions
    { out_string = (fun s pos len -> add (Output_string (String.sub s pos len)));
      out_flush = (fun () -> add Output_flush);
      out_newline = (fun () -> add Output_newline);
      out_spaces = (fun n -> add (Output_spaces n));
      out_indent = (fun n -> add (Output_indent n)) }

(* Printers of containers *)

let print_separated iter pp_sep print f container =
  let first = ref true in
  iter (fun v -> if !first then first := false else pp_sep f (); print f v) container

let pp_print_list ?(pp_sep = pp_print_cut) print f l = print_separated List.iter pp_sep print f l
let pp_print_seq ?(pp_sep = pp_print_cut) print f seq = print_separated Seq.iter pp_sep print f seq

(*$ since 5.1 *)
let pp_print_iter ?(pp_sep = pp_print_cut) iter print f c = print_separated iter pp_sep print f c
let pp_print_array ?(pp_sep = pp_print_cut) print f a = print_separated Array.iter pp_sep print f a
(*$ since 5.2 *)
let pp_print_nothing _ () = ()
(*$ end *)

let pp_print_text f text =
  let start = ref 0 in
  let word_until stop =
    pp_print_string f (String.sub text !start (stop - !start)); start := stop + 1
  in
  String.iteri
    (fun i -> function
      | ' ' -> word_until i; pp_print_space f ()
      | '\n' -> word_until i; pp_force_newline f ()
      | _ -> ())
    text;
  if !start < String.length text then word_until (String.length text)

let pp_print_option ?(none = fun _ () -> ()) print f = function
  | Some v -> print f v
  | None -> none f ()
let pp_print_result ~ok ~error f = function Ok v -> ok f v | Error e -> error f e

let pp_print_either ~left ~right f =
  function Either.Left v -> left f v | Either.Right v -> right f v

(* Format strings. With [strings], a printer returns its text, and does not write it. *)

open Omlvm_format
open Omlvm_piece
open Omlvm_plan

let gives_text ~strings : Omlvm_piece.t -> bool = function
  | Flush -> false
  | Printer | Printer_and_value -> strings
  | _ -> true

(* Returns the arguments that the steps leave, since a description takes some of its format's. *)
let rec play ~strings f (steps : Omlvm_annotation.step list) arguments =
  match steps with
  | [] -> arguments
  | step :: rest -> (
    match step with
    | Print s -> pp_print_string f s; play ~strings f rest arguments
    | Piece Printer_and_value when not strings ->
      let () = print_value f arguments in
      play ~strings f rest (others (others arguments))
    | Piece Printer when not strings ->
      let () = first arguments f in
      play ~strings f rest (others arguments)
    | Piece Flush | Flush -> pp_print_flush f (); play ~strings f rest arguments
    | Piece piece ->
      pp_print_string f (text_of_piece piece arguments);
      play ~strings f rest (arguments_after piece arguments)
    | Width width -> play_as width ~strings f rest arguments
    | Break (fits, breaks) -> Layout.break f.layout ~fits ~breaks; play ~strings f rest arguments
    | Open_box (style, offset) ->
      Layout.open_box f.layout style offset;
      play ~strings f rest arguments
    | Open_described_box steps ->
      let text, arguments = description ~strings steps arguments in
      let style, offset = Omlvm_annotation.box text in
      Layout.open_box f.layout style offset;
      play ~strings f rest arguments
    | Open_tag steps ->
      let name, arguments = description ~strings steps arguments in
      pp_open_tag f name;
      play ~strings f rest arguments
    | Close_box -> pp_close_box f (); play ~strings f rest arguments
    | Close_tag -> pp_close_stag f (); play ~strings f rest arguments
    | Newline -> pp_force_newline f (); play ~strings f rest arguments
    | Newline_and_flush -> pp_print_newline f (); play ~strings f rest arguments)

(* A width applies to the first step if that is a text. *)
and play_as width ~strings f steps arguments =
  match steps with
  | Print s :: rest -> pp_print_as f width s; play ~strings f rest arguments
  | Piece piece :: rest when gives_text ~strings piece ->
    pp_print_as f width (text_of_piece piece arguments);
    play ~strings f rest (arguments_after piece arguments)
  | _ -> play ~strings f steps arguments

and text_of ~strings steps arguments =
  let b = Buffer.create 64 in
  let f = formatter_of_buffer b in
  let left = play ~strings f steps arguments in
  finish f ~newline:false;
  (Buffer.contents b, left)

and description ~strings steps arguments =
  let text, left =
    match steps with [ Print s ] -> (s, arguments) | _ -> text_of ~strings steps arguments
  in
  (Omlvm_annotation.inside text, left)

let plans = plans Omlvm_annotation.steps
let print f steps arguments = ignore (play ~strings:false f steps arguments)
let fprintf f format = collect plans format print f

let kfprintf k f format =
  collect plans format (fun f steps arguments -> print f steps arguments; k f) f

let kdprintf k format =
  collect plans format (fun k steps arguments -> k (fun f -> print f steps arguments)) k

let kasprintf k format =
  collect plans format (fun k steps arguments -> k (fst (text_of ~strings:false steps arguments))) k

let ksprintf k format =
  collect plans format (fun k steps arguments -> k (fst (text_of ~strings:true steps arguments))) k

let ikfprintf = discard
(*$ until 4.13 *)
let printf format = fprintf std_formatter format
let eprintf format = fprintf err_formatter format
(*$ since 5.0 *)
let print_on get_formatter steps arguments = print (get_formatter ()) steps arguments
let printf format = collect plans format print_on get_std_formatter
let eprintf format = collect plans format print_on get_err_formatter
(*$ end *)
let dprintf format = kdprintf Fun.id format
let asprintf format = kasprintf Fun.id format
let sprintf format = ksprintf Fun.id format
let ifprintf f format = ikfprintf ignore f format
let bprintf b format = kfprintf (finish ~newline:false) (formatter_of_buffer b) format
let kprintf = ksprintf

(* The same on the standard formatter *)

let open_box x = pp_open_box (get_std_formatter ()) x
let close_box x = pp_close_box (get_std_formatter ()) x
let open_hbox x = pp_open_hbox (get_std_formatter ()) x
let open_vbox x = pp_open_vbox (get_std_formatter ()) x
let open_hvbox x = pp_open_hvbox (get_std_formatter ()) x
let open_hovbox x = pp_open_hovbox (get_std_formatter ()) x
let print_string x = pp_print_string (get_std_formatter ()) x
let print_bytes x = pp_print_bytes (get_std_formatter ()) x
let print_as x = pp_print_as (get_std_formatter ()) x
(*$ since 5.3 *)
let print_substring ~pos ~len s = pp_print_substring ~pos ~len (get_std_formatter ()) s
let print_substring_as ~pos ~len width s = pp_print_substring_as ~pos ~len (get_std_formatter ()) width s
(*$ end *)
let print_int x = pp_print_int (get_std_formatter ()) x
let print_float x = pp_print_float (get_std_formatter ()) x
let print_char x = pp_print_char (get_std_formatter ()) x
let print_bool x = pp_print_bool (get_std_formatter ()) x
let print_space x = pp_print_space (get_std_formatter ()) x
let print_cut x = pp_print_cut (get_std_formatter ()) x
let print_break x = pp_print_break (get_std_formatter ()) x
let force_newline x = pp_force_newline (get_std_formatter ()) x
let print_if_newline x = pp_print_if_newline (get_std_formatter ()) x
let print_flush x = pp_print_flush (get_std_formatter ()) x
let print_newline x = pp_print_newline (get_std_formatter ()) x
let set_margin x = pp_set_margin (get_std_formatter ()) x
let get_margin x = pp_get_margin (get_std_formatter ()) x
let set_max_indent x = pp_set_max_indent (get_std_formatter ()) x
let get_max_indent x = pp_get_max_indent (get_std_formatter ()) x
let set_geometry ~max_indent ~margin = pp_set_geometry (get_std_formatter ()) ~max_indent ~margin
let safe_set_geometry ~max_indent ~margin = pp_safe_set_geometry (get_std_formatter ()) ~max_indent ~margin
let update_geometry x = pp_update_geometry (get_std_formatter ()) x
let get_geometry x = pp_get_geometry (get_std_formatter ()) x
let set_max_boxes x = pp_set_max_boxes (get_std_formatter ()) x
let get_max_boxes x = pp_get_max_boxes (get_std_formatter ()) x
let over_max_boxes x = pp_over_max_boxes (get_std_formatter ()) x
let open_tbox x = pp_open_tbox (get_std_formatter ()) x
let close_tbox x = pp_close_tbox (get_std_formatter ()) x
let set_tab x = pp_set_tab (get_std_formatter ()) x
let print_tab x = pp_print_tab (get_std_formatter ()) x
let print_tbreak x = pp_print_tbreak (get_std_formatter ()) x
let set_ellipsis_text x = pp_set_ellipsis_text (get_std_formatter ()) x
let get_ellipsis_text x = pp_get_ellipsis_text (get_std_formatter ()) x
let open_stag x = pp_open_stag (get_std_formatter ()) x
let close_stag x = pp_close_stag (get_std_formatter ()) x
let set_tags x = pp_set_tags (get_std_formatter ()) x
let set_print_tags x = pp_set_print_tags (get_std_formatter ()) x
let set_mark_tags x = pp_set_mark_tags (get_std_formatter ()) x
let get_print_tags x = pp_get_print_tags (get_std_formatter ()) x
let get_mark_tags x = pp_get_mark_tags (get_std_formatter ()) x
let set_formatter_out_channel x = pp_set_formatter_out_channel (get_std_formatter ()) x
let set_formatter_output_functions x = pp_set_formatter_output_functions (get_std_formatter ()) x
let get_formatter_output_functions x = pp_get_formatter_output_functions (get_std_formatter ()) x
let set_formatter_out_functions x = pp_set_formatter_out_functions (get_std_formatter ()) x
let get_formatter_out_functions x = pp_get_formatter_out_functions (get_std_formatter ()) x
let set_formatter_stag_functions x = pp_set_formatter_stag_functions (get_std_formatter ()) x
let get_formatter_stag_functions x = pp_get_formatter_stag_functions (get_std_formatter ()) x
let set_all_formatter_output_functions ~out = pp_set_all_formatter_output_functions (get_std_formatter ()) ~out
let get_all_formatter_output_functions x = pp_get_all_formatter_output_functions (get_std_formatter ()) x
let open_tag x = pp_open_tag (get_std_formatter ()) x
let close_tag x = pp_close_tag (get_std_formatter ()) x
let set_formatter_tag_functions x = pp_set_formatter_tag_functions (get_std_formatter ()) x
let get_formatter_tag_functions x = pp_get_formatter_tag_functions (get_std_formatter ()) x
