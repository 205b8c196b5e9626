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
(*$ since 5.0 *)
let get_std_formatter () = std_formatter
let get_err_formatter () = err_formatter
let get_stdbuf () = stdbuf
let get_str_formatter () = str_formatter
(*$ end *)

let flush_str_formatter () =
  finish str_formatter ~newline:false;
  let text = Buffer.contents stdbuf in
  Buffer.reset stdbuf;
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
let printf format = fprintf std_formatter format
let eprintf format = fprintf err_formatter format
let dprintf format = kdprintf Fun.id format
let asprintf format = kasprintf Fun.id format
let sprintf format = ksprintf Fun.id format
let ifprintf f format = ikfprintf ignore f format
let bprintf b format = kfprintf (finish ~newline:false) (formatter_of_buffer b) format
let kprintf = ksprintf

(* The same on the standard formatter *)

let open_box = pp_open_box std_formatter
let close_box = pp_close_box std_formatter
let open_hbox = pp_open_hbox std_formatter
let open_vbox = pp_open_vbox std_formatter
let open_hvbox = pp_open_hvbox std_formatter
let open_hovbox = pp_open_hovbox std_formatter
let print_string = pp_print_string std_formatter
let print_bytes = pp_print_bytes std_formatter
let print_as = pp_print_as std_formatter
(*$ since 5.3 *)
let print_substring ~pos ~len s = pp_print_substring ~pos ~len std_formatter s
let print_substring_as ~pos ~len width s = pp_print_substring_as ~pos ~len std_formatter width s
(*$ end *)
let print_int = pp_print_int std_formatter
let print_float = pp_print_float std_formatter
let print_char = pp_print_char std_formatter
let print_bool = pp_print_bool std_formatter
let print_space = pp_print_space std_formatter
let print_cut = pp_print_cut std_formatter
let print_break = pp_print_break std_formatter
let force_newline = pp_force_newline std_formatter
let print_if_newline = pp_print_if_newline std_formatter
let print_flush = pp_print_flush std_formatter
let print_newline = pp_print_newline std_formatter
let set_margin = pp_set_margin std_formatter
let get_margin = pp_get_margin std_formatter
let set_max_indent = pp_set_max_indent std_formatter
let get_max_indent = pp_get_max_indent std_formatter
let set_geometry = pp_set_geometry std_formatter
let safe_set_geometry = pp_safe_set_geometry std_formatter
let update_geometry = pp_update_geometry std_formatter
let get_geometry = pp_get_geometry std_formatter
let set_max_boxes = pp_set_max_boxes std_formatter
let get_max_boxes = pp_get_max_boxes std_formatter
let over_max_boxes = pp_over_max_boxes std_formatter
let open_tbox = pp_open_tbox std_formatter
let close_tbox = pp_close_tbox std_formatter
let set_tab = pp_set_tab std_formatter
let print_tab = pp_print_tab std_formatter
let print_tbreak = pp_print_tbreak std_formatter
let set_ellipsis_text = pp_set_ellipsis_text std_formatter
let get_ellipsis_text = pp_get_ellipsis_text std_formatter
let open_stag = pp_open_stag std_formatter
let close_stag = pp_close_stag std_formatter
let set_tags = pp_set_tags std_formatter
let set_print_tags = pp_set_print_tags std_formatter
let set_mark_tags = pp_set_mark_tags std_formatter
let get_print_tags = pp_get_print_tags std_formatter
let get_mark_tags = pp_get_mark_tags std_formatter
let set_formatter_out_channel = pp_set_formatter_out_channel std_formatter
let set_formatter_output_functions = pp_set_formatter_output_functions std_formatter
let get_formatter_output_functions = pp_get_formatter_output_functions std_formatter
let set_formatter_out_functions = pp_set_formatter_out_functions std_formatter
let get_formatter_out_functions = pp_get_formatter_out_functions std_formatter
let set_formatter_stag_functions = pp_set_formatter_stag_functions std_formatter
let get_formatter_stag_functions = pp_get_formatter_stag_functions std_formatter
let set_all_formatter_output_functions = pp_set_all_formatter_output_functions std_formatter
let get_all_formatter_output_functions = pp_get_all_formatter_output_functions std_formatter
let open_tag = pp_open_tag std_formatter
let close_tag = pp_close_tag std_formatter
let set_formatter_tag_functions = pp_set_formatter_tag_functions std_formatter
let get_formatter_tag_functions = pp_get_formatter_tag_functions std_formatter
