type t
type raw_data = nativeint

external repr : 'a -> t = "%identity"
external obj : t -> 'a = "%identity"
external magic : 'a -> 'b = "%identity"
external is_int : t -> bool = "%obj_is_int"
external tag : t -> int = "obj_tag"
external size : t -> int = "%obj_size"
external reachable_words : t -> int = "obj_reachable_words"
external field : t -> int -> t = "%obj_field"
external set_field : t -> int -> t -> unit = "%obj_set_field"
external set_tag : t -> int -> unit = "obj_set_tag"
external raw_field : t -> int -> raw_data = "obj_raw_field"
external set_raw_field : t -> int -> raw_data -> unit = "obj_set_raw_field"
external new_block : int -> int -> t = "obj_new_block"
external dup : t -> t = "obj_dup"
external flat_get : t -> int -> float = "%floatarray_unsafe_get"
external flat_set : t -> int -> float -> unit = "%floatarray_unsafe_set"

let is_block v = not (is_int v)
let double_field v i = flat_get v i
let set_double_field v i x = flat_set v i x
let with_tag tag v = let copy = dup v in set_tag copy tag; copy
let first_non_constant_constructor_tag = 0
(*$ until 4.13 *)
let last_non_constant_constructor_tag = 245
(*$ since 5.0 *)
let last_non_constant_constructor_tag = 243
let forcing_tag = 244
let cont_tag = 245
(*$ end *)
let lazy_tag = 246
let closure_tag = 247
let object_tag = 248
let infix_tag = 249
let forward_tag = 250
let no_scan_tag = 251
let abstract_tag = 251
let string_tag = 252
let double_tag = 253
let double_array_tag = 254
let custom_tag = 255
let final_tag = custom_tag
let int_tag = 1000
let out_of_heap_tag = 1001
let unaligned_tag = 1002

module Closure = struct
  type info = { arity : int; start_env : int }

  (* As in OCaml's bytecode, a closure does not tell its arity. Its captures follow one word. *)
  let info (_ : t) = { arity = 0; start_env = 1 }
end

module Extension_constructor = struct
  type t = extension_constructor

  external parts : t -> string * int = "%identity"
  external constructor_of : 'a -> t = "obj_constructor"

  let of_val v = constructor_of v
  let name constructor = fst (parts constructor)
  let id constructor = snd (parts constructor)
end

let extension_constructor = Extension_constructor.of_val
let extension_name = Extension_constructor.name
let extension_id = Extension_constructor.id
(*$ until 4.13 *)
let marshal (v : t) = Marshal.to_bytes v []
let unmarshal b pos : t * int = (Marshal.from_bytes b pos, pos + Marshal.total_size b pos)
(*$ end *)

module Ephemeron = struct
  module E = Omlvm_ephemeron

  type obj_t = t
  type t = E.t

  let create n = E.create "Obj.Ephemeron.create" n
  let length = E.length
  let get_key e i = E.get_key "Obj.Ephemeron.get_key" e i
  let get_key_copy e i = E.copy (E.get_key "Obj.Ephemeron.get_key_copy" e i)
  let set_key e i k = E.set_key "Obj.Ephemeron.set_key" e i k
  let unset_key e i = E.unset_key "Obj.Ephemeron.unset_key" e i
  let check_key e i = E.check_key "Obj.Ephemeron.check_key" e i
  let blit_key source from target at n = E.blit_keys "Obj.Ephemeron.blit_key" source from target at n
  let get_data = E.get_data
  let get_data_copy e = E.copy (E.get_data e)
  let set_data = E.set_data
  let unset_data = E.unset_data
  let check_data = E.check_data
  let blit_data = E.blit_data
  let max_ephe_length = E.max_length
end
