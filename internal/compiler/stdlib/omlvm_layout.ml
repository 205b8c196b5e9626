type style = Horizontal | Vertical | Consistent | Packed | Structural
type gap = string * int * string

type sink = {
  write : string -> int -> int -> unit;
  flush : unit -> unit;
  newline : unit -> unit;
  spaces : int -> unit;
  indent : int -> unit;
}

type action =
  | Text of string
  | Substring of string * int * int
  | Mark of (unit -> string option)
  | Open of style * int
  | Close
  | Break of gap * gap
  | Newline
  | If_newline
  | Open_tabs
  | Close_tabs
  | Set_tab
  | Tab of int * int

(* [reach] is the width of a whole box, or from a break to the next; it is negative until known.
   The waiting items are a queue, linked by [behind]. *)
type item = { action : action; width : int; mutable reach : int; mutable behind : item }

(* What is behind the last item. *)
let rec nothing = { action = Close; width = 0; reach = 0; behind = nothing }

(* The items whose reach is not known, latest first, each with the value of [entered] before it. *)
type unmeasured = Measured | Unmeasured of { item : item; start : int; earlier : unmeasured }

(* [room] is the width of the box's lines. *)
type box = { style : style; room : int }

type t = {
  mutable sink : sink;
  mutable margin : int;
  mutable reserve : int; (* the margin less the greatest indentation *)
  mutable max_indent : int;
  mutable max_depth : int;
  mutable ellipsis : string;
  (* The side where items enter. *)
  mutable front : item; (* [nothing] if no item waits *)
  mutable back : item;
  mutable unmeasured : unmeasured;
  mutable depth : int;
  mutable entered : int; (* the width of all items so far *)
  (* The side where they leave. *)
  mutable written : int; (* the width of those that have left *)
  mutable boxes : box list;
  mutable tabs : int list ref list;
  mutable left : int; (* the columns left on the line *)
  mutable indentation : int;
  mutable line_is_empty : bool;
}

let unbounded = 1_000_000_010
let column t = t.margin - t.left

(* Writing *)

let put t s = t.sink.write s 0 (String.length s)

let put_substring t width s pos len =
  t.left <- t.left - width;
  t.sink.write s pos len;
  t.line_is_empty <- false

let put_text t width s = put_substring t width s 0 (String.length s)

let put_affix t s = if String.length s > 0 then put_text t (String.length s) s

let stay_on_line t (before, blanks, after) =
  put_affix t before;
  t.left <- t.left - blanks;
  t.sink.spaces blanks;
  put_affix t after

let start_line t room (before, offset, after) =
  put_affix t before;
  t.sink.newline ();
  t.line_is_empty <- true;
  t.indentation <- Int.min t.max_indent (t.margin - room + offset);
  t.left <- t.margin - t.indentation;
  t.sink.indent t.indentation;
  put_affix t after

let blanks n = ("", n, "")

let takes_break t box reach (before, offset, _) =
  let overflows = reach + String.length before > t.left in
  match box.style with
  | Horizontal -> false
  | Vertical | Consistent -> true
  | Packed -> overflows
  | Structural ->
    (not t.line_is_empty) && (overflows || t.indentation > t.margin - box.room + offset)

(* A box may not start beyond the greatest indentation if the one around it can break. *)
let start_box t style offset reach =
  (if column t > t.max_indent then
     match t.boxes with
     | [] -> t.sink.newline ()
     | outer :: _ ->
       if outer.room > t.left && outer.style <> Horizontal then start_line t outer.room (blanks 0));
  let style = if style <> Vertical && reach <= t.left then Horizontal else style in
  t.boxes <- { style; room = t.left - offset } :: t.boxes

let go_to_tab t stops gap offset =
  let here = column t in
  let stop =
    match List.find_opt (fun stop -> stop >= here) stops, stops with
    | Some stop, _ | None, stop :: _ -> stop
    | None, [] -> here
  in
  if stop >= here then stay_on_line t (blanks (stop - here + gap))
  else start_line t t.margin (blanks (stop + offset))

(* An old item that kept its link would make the collector keep every item since. *)
let leave_queue t item =
  t.front <- item.behind;
  item.behind <- nothing

let drop_next t =
  let item = t.front in
  if item != nothing then begin
    leave_queue t item;
    t.written <- t.written - item.width;
    t.left <- t.left + item.reach
  end

let outer = function [] -> [] | _ :: rest -> rest

let perform t reach action =
  match action, t.boxes, t.tabs with
  | Text s, _, _ -> put_text t reach s
  | Substring (s, pos, len), _, _ -> put_substring t reach s pos len
  | Mark text, _, _ -> Option.iter (put t) (text ())
  | Open (style, offset), _, _ -> start_box t style offset reach
  | Close, boxes, _ -> t.boxes <- outer boxes
  | Break (fits, breaks), box :: _, _ ->
    if takes_break t box reach breaks then start_line t box.room breaks else stay_on_line t fits
  | Newline, box :: _, _ -> start_line t box.room (blanks 0)
  | Newline, [], _ -> t.sink.newline ()
  | If_newline, _, _ -> if t.indentation <> column t then drop_next t
  | Open_tabs, _, tabs -> t.tabs <- ref [] :: tabs
  | Close_tabs, _, tabs -> t.tabs <- outer tabs
  | Set_tab, _, stops :: _ -> stops := List.merge Int.compare !stops [ column t ]
  | Tab (gap, offset), _, stops :: _ -> go_to_tab t !stops gap offset
  | Break _, [], _ | (Set_tab | Tab _), _, [] -> ()

let is_ready t item = item.reach >= 0 || t.entered - t.written >= t.left

let rec write_ready t =
  let item = t.front in
  if item != nothing && is_ready t item then begin
    leave_queue t item;
    perform t (if item.reach >= 0 then item.reach else unbounded) item.action;
    t.written <- t.written + item.width;
    write_ready t
  end

(* Measuring *)

let enter t item =
  t.entered <- t.entered + item.width;
  if t.front == nothing then t.front <- item else t.back.behind <- item;
  t.back <- item

let enter_measured t action = enter t { action; width = 0; reach = 0; behind = nothing }

let enter_and_write t width action =
  enter t { action; width; reach = width; behind = nothing };
  if is_ready t t.front then write_ready t

(* Ends the reach of the latest unmeasured item, if it is of the kind that ends here. *)
let measure t ~box =
  match t.unmeasured with
  | Measured -> ()
  | Unmeasured { item; start; earlier } ->
    if start + item.width < t.written then t.unmeasured <- Measured
    else if (match item.action with Open _ -> box | _ -> not box) then begin
      item.reach <- t.entered - start;
      t.unmeasured <- earlier
    end

let enter_unmeasured t width action =
  let start = t.entered in
  let item = { action; width; reach = -start; behind = nothing } in
  enter t item;
  (match action with Open _ -> () | _ -> measure t ~box:false);
  t.unmeasured <- Unmeasured { item; start; earlier = t.unmeasured }

let visible t = t.depth < t.max_depth
let text t width s = if visible t then enter_and_write t width (Text s)

let substring t width s pos len =
  if visible t then enter_and_write t width (Substring (s, pos, len))

let mark t text = enter_measured t (Mark text)

let open_box t style offset =
  t.depth <- t.depth + 1;
  if visible t then enter_unmeasured t 0 (Open (style, offset))
  else if t.depth = t.max_depth then enter_and_write t (String.length t.ellipsis) (Text t.ellipsis)

let close_box t =
  if t.depth > 1 then begin
    if visible t then begin
      enter_measured t Close;
      measure t ~box:false;
      measure t ~box:true
    end;
    t.depth <- t.depth - 1
  end

let break t ~fits ~breaks =
  let before, blanks, after = fits in
  if visible t then
    enter_unmeasured t (String.length before + blanks + String.length after) (Break (fits, breaks))

let command t action = if visible t then enter_and_write t 0 action
let newline t = command t Newline
let if_newline t = command t If_newline
let set_tab t = command t Set_tab
let tab t gap offset = if visible t then enter_unmeasured t gap (Tab (gap, offset))
let open_tabs t = t.depth <- t.depth + 1; command t Open_tabs

let close_tabs t =
  if t.depth > 1 && visible t then begin
    command t Close_tabs;
    t.depth <- t.depth - 1
  end

(* Totals start at 1, so that no unknown reach is 0. Everything lies in one packed box. *)
let restart t =
  t.front <- nothing;
  t.unmeasured <- Measured;
  t.depth <- 0;
  t.entered <- 1;
  t.written <- 1;
  t.boxes <- [];
  t.tabs <- [];
  t.left <- t.margin;
  t.indentation <- 0;
  open_box t Packed 0

let finish t ~newline =
  while t.depth > 1 do close_box t done;
  t.entered <- unbounded;
  write_ready t;
  if newline then t.sink.newline ();
  restart t

let is_fresh t = t.entered = 1 && t.front.behind == nothing

let create sink =
  let t =
    { sink; margin = 78; reserve = 10; max_indent = 68; max_depth = max_int; ellipsis = ".";
      front = nothing; back = nothing; unmeasured = Measured; depth = 0; entered = 0; written = 0;
      boxes = []; tabs = []; left = 0; indentation = 0; line_is_empty = true }
  in
  restart t;
  t

(* Settings *)

let sink t = t.sink
let set_sink t sink = t.sink <- sink
let margin t = t.margin
let max_indent t = t.max_indent
let max_depth t = t.max_depth
let ellipsis t = t.ellipsis
let too_deep t = t.depth = t.max_depth
let set_max_depth t n = if n > 1 then t.max_depth <- n
let set_ellipsis t s = t.ellipsis <- s

let set_max_indent t n =
  if n > 1 && n < t.margin then begin
    t.reserve <- t.margin - n;
    t.max_indent <- n;
    restart t
  end

let set_margin t n =
  if n >= 1 then begin
    t.margin <- Int.min n (unbounded - 1);
    set_max_indent t
      (if t.max_indent <= t.margin then t.max_indent
       else Int.max (t.margin - t.reserve) (t.margin / 2))
  end
