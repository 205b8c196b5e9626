type t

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
external new_block : int -> int -> t = "obj_new_block"
external dup : t -> t = "obj_dup"
external flat_get : t -> int -> float = "%floatarray_unsafe_get"
external flat_set : t -> int -> float -> unit = "%floatarray_unsafe_set"

let is_block v = not (is_int v)
let double_field v i = flat_get v i
let set_double_field v i x = flat_set v i x
let with_tag tag v = let copy = dup v in set_tag copy tag; copy
let first_non_constant_constructor_tag = 0
let last_non_constant_constructor_tag = 245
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
