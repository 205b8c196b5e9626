external is_int : 'a lazy_t -> bool = "%obj_is_int"
external tag : 'a lazy_t -> int = "%obj_tag"
external set_tag : 'a lazy_t -> int -> unit = "obj_set_tag"
external thunk : 'a lazy_t -> (unit -> 'a) ref = "%identity"
external result : 'a lazy_t -> 'a ref = "%identity"
external as_lazy : 'a -> 'b lazy_t = "%identity"
external itself : 'a lazy_t -> 'a = "%identity"

let suspended_tag = 246
let forced_tag = 250
let being_forced () = raise CamlinternalLazy.Undefined

(* Another thread may run as this function starts, and finish the same suspension. *)
let evaluate suspension ~keeps_failure =
  if tag suspension <> suspended_tag then !(result suspension)
  else begin
    let compute = !(thunk suspension) in
    thunk suspension := being_forced;
    match compute () with
    | value ->
      result suspension := value;
      set_tag suspension forced_tag;
      value
    | exception e ->
      if keeps_failure && compute != being_forced then thunk suspension := (fun () -> raise e);
      raise e
  end

let is_forced suspension = is_int suspension || tag suspension <> suspended_tag

let force suspension =
  if not (is_forced suspension) then evaluate suspension ~keeps_failure:true
  else if is_int suspension || tag suspension <> forced_tag then itself suspension
  else !(result suspension)

(*$ until 4.13 *)
let force_val = force
(*$ since 5.0 *)
let force_val suspension =
  if is_forced suspension then force suspension else evaluate suspension ~keeps_failure:false
(*$ end *)

(* A value stands for itself, unless it would pass for a suspension or make an array flat. *)
let of_value v =
  let plain = as_lazy v in
  if is_int plain || tag plain < suspended_tag then plain
  else begin
    let cell = as_lazy (ref v) in
    set_tag cell forced_tag;
    cell
  end
