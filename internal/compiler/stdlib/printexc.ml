type t = exn = ..

external constructor : exn -> string * int = "obj_constructor"
external word_uncaught_with : (exn -> string) -> unit = "exception_set_printer"

let exn_slot_name e = fst (constructor e)
let exn_slot_id e = snd (constructor e)

let located (file, line, column) width what =
  "File \"" ^ file ^ "\", line " ^ string_of_int line ^ ", characters " ^ string_of_int column ^ "-"
  ^ string_of_int (column + width) ^ ": " ^ what

let argument v =
  if Obj.is_int v then string_of_int (Obj.obj v)
  else if Obj.tag v = Obj.string_tag then "\"" ^ String.escaped (Obj.obj v) ^ "\""
  else if Obj.tag v = Obj.double_tag then string_of_float (Obj.obj v)
  else "_"

let describe e =
  let v = Obj.repr e in
  if Obj.tag v <> 0 then exn_slot_name e
  else
    let arguments = Array.init (Obj.size v - 1) (fun i -> argument (Obj.field v (i + 1))) in
    exn_slot_name e ^ "(" ^ String.concat ", " (Array.to_list arguments) ^ ")"

(*$ since 5.0 *)
let string_of_extension_constructor v = describe (Obj.obj v)
(*$ end *)

let to_string_default = function
  | Out_of_memory -> "Out of memory"
  | Stack_overflow -> "Stack overflow"
  | Match_failure place -> located place 5 "Pattern matching failed"
  | Assert_failure place -> located place 6 "Assertion failed"
  | Undefined_recursive_module place -> located place 6 "Undefined recursive module"
  | e -> describe e

let printers : (exn -> string option) list ref = ref []

let rec first_answer e = function
  | [] -> None
  | printer :: older ->
    match printer e with Some _ as text -> text | None | (exception _) -> first_answer e older

let rec use_printers e =
  match first_answer e !printers, e with
  | None, Fun.Finally_raised cause -> Some ("Fun.Finally_raised: " ^ to_string cause)
(*$ since 5.0 *)
  | None, Omlvm_effect.Unhandled performed -> Some ("Stdlib.Effect.Unhandled(" ^ describe (Obj.magic performed) ^ ")")
(*$ end *)
  | answer, _ -> answer

and to_string e = match use_printers e with Some text -> text | None -> to_string_default e

let complain e = prerr_endline ("Uncaught exception: " ^ to_string e)
let print f x = try f x with e -> complain e; raise e
let catch f x = try f x with e -> flush stdout; complain e; exit 2

(* Backtraces. An entry is the machine's number for a place in the code. *)

type raw_backtrace_entry = int
type raw_backtrace_slot = raw_backtrace_entry
type raw_backtrace = raw_backtrace_entry array

(*$ until 4.13 *)
type location = { filename : string; line_number : int; start_char : int; end_char : int }
(*$ since 5.2 *)
type location = {
  filename : string;
  line_number : int;
  start_char : int;
  end_char : int;
  end_line : int;
  end_col : int;
}
(*$ end *)

(* The file name is empty in a stripped program. *)
type backtrace_slot = { name : string; place : location; raises : bool }

external is_recording : unit -> bool = "backtrace_recording"
external callstack : int -> raw_backtrace = "backtrace_callstack"
external restore : raw_backtrace -> unit = "backtrace_restore"
external reraise : exn -> 'a = "%reraise"
(*$ until 4.13 *)
external locate : raw_backtrace_entry -> backtrace_slot = "backtrace_locate"
(*$ since 5.2 *)
external locate : raw_backtrace_entry -> backtrace_slot = "backtrace_locate_span"
(*$ end *)

let describe_line p =
  "line " ^ string_of_int p.line_number ^ ", characters " ^ string_of_int p.start_char ^ "-"
  ^ string_of_int p.end_char

(*$ until 4.13 *)
let describe_place = describe_line
(*$ since 5.2 *)
let describe_place p =
  if p.end_line = p.line_number then describe_line p
  else
    "lines " ^ string_of_int p.line_number ^ "-" ^ string_of_int p.end_line ^ ", characters "
    ^ string_of_int p.start_char ^ "-" ^ string_of_int p.end_col
(*$ end *)

let record_backtrace on = Omlvm_backtrace.set_recording on
let backtrace_status () = is_recording ()
let get_raw_backtrace () = Omlvm_backtrace.last ()
let get_callstack depth = callstack depth

(* The machine puts the backtrace in place of this function's frame. *)
let raise_restored e backtrace =
  restore backtrace;
  raise e

let raise_with_backtrace e backtrace =
  if Array.length backtrace = 0 then reraise e else raise_restored e backtrace

let raw_backtrace_entries backtrace = backtrace
let raw_backtrace_length backtrace = Array.length backtrace

let get_raw_backtrace_slot backtrace i =
  if i < 0 || i >= Array.length backtrace then
    invalid_arg "Printexc.get_raw_backtrace_slot: index out of bounds"
  else backtrace.(i)

let convert_raw_backtrace_slot entry = locate entry

(* An inlined call has an entry of its own, so no entry holds a second. *)
let get_raw_backtrace_next_slot _ = None

module Slot = struct
  type t = backtrace_slot

  let is_raise slot = slot.raises
  let is_inline _ = false
  let location slot = if slot.place.filename = "" then None else Some slot.place
  let name slot = Some slot.name

  let format index slot =
    let how =
      match slot.raises, index with
      | true, 0 -> "Raised at "
      | true, _ -> "Re-raised at "
      | false, 0 -> "Raised by primitive operation at "
      | false, _ -> "Called from "
    in
    match location slot with
    | None -> Some (how ^ "unknown location")
    | Some p -> Some (how ^ slot.name ^ " in file \"" ^ p.filename ^ "\", " ^ describe_place p)
end

let backtrace_slots backtrace =
  let slots = Array.map locate backtrace in
  if Array.exists (fun slot -> Slot.location slot <> None) slots then Some slots else None

let backtrace_slots_of_raw_entry entry = backtrace_slots [| entry |]

let raw_backtrace_to_string backtrace =
  let line i entry = match Slot.format i (locate entry) with Some s -> s ^ "\n" | None -> "" in
  String.concat "" (Array.to_list (Array.mapi line backtrace))

let print_raw_backtrace oc backtrace = output_string oc (raw_backtrace_to_string backtrace)
let get_backtrace () = raw_backtrace_to_string (get_raw_backtrace ())
let print_backtrace oc = output_string oc (get_backtrace ())

(* Uncaught exceptions. The machine reports them itself unless the program has a handler. *)

let default_uncaught_exception_handler e backtrace =
  prerr_string ("Fatal error: exception " ^ to_string e ^ "\n");
  print_raw_backtrace stderr backtrace;
  flush stderr

let uncaught_handler : (exn -> raw_backtrace -> unit) option ref = ref None

let on_uncaught e =
  match !uncaught_handler with
  | None -> to_string e
  | Some handle ->
    let backtrace = get_raw_backtrace () in
    (try do_at_exit () with _ -> ());
    handle e backtrace;
    exit 2

let register_printer printer =
  printers := printer :: !printers;
  word_uncaught_with on_uncaught

let set_uncaught_exception_handler handle =
  uncaught_handler := Some handle;
  word_uncaught_with on_uncaught
