(* An ephemeron is a block that holds its data and then its keys. The collector does not follow
   them, and puts [vacant] in place of those that have died. It never runs beside the program, so
   plain reads and writes will do. *)

(* Any value. It is declared as a variant so that no access looks for a flat array of floats. *)
type field = Any of field
type t = field array

external allocate : int -> t = "ephemeron_create"
external find_vacant : unit -> field = "ephemeron_vacant"
external size : t -> int = "%array_length"
external read : t -> int -> field = "%array_unsafe_get"
external write : t -> int -> field -> unit = "%array_unsafe_set"
external to_field : 'a -> field = "%identity"
external of_field : field -> 'a = "%identity"
external tag : 'a -> int = "obj_tag"
external duplicate : 'a -> 'a = "obj_dup"

let vacant = find_vacant ()
let data = 0
let first_key = 1
let max_length = 0x3f_ffff_ffff_fffd
let create caller n = if n < 0 || n > max_length then invalid_arg caller else allocate n
let length e = size e - first_key

let get e i =
  let field = read e i in
  if field == vacant then None else Some (of_field field)

let key caller e i = if i < 0 || i >= length e then invalid_arg caller else first_key + i
let get_key caller e i = get e (key caller e i)
let set_key caller e i k = write e (key caller e i) (to_field k)
let unset_key caller e i = write e (key caller e i) vacant
let check_key caller e i = read e (key caller e i) != vacant

let blit_keys caller source from target at n =
  if n < 0 || from < 0 || from > length source - n || at < 0 || at > length target - n then
    invalid_arg caller;
  let move i = write target (first_key + at + i) (read source (first_key + from + i)) in
  if at <= from then for i = 0 to n - 1 do move i done else for i = n - 1 downto 0 do move i done

let get_data e = get e data
let set_data e d = write e data (to_field d)
let unset_data e = write e data vacant
let check_data e = read e data != vacant
let blit_data source target = write target data (read source data)
let abstract_tag = 251
let custom_tag = 255

let copy = function
  | Some v when tag v <> abstract_tag && tag v <> custom_tag -> Some (duplicate v)
  | unchanged -> unchanged
