(*$ since 5.2 *)
type 'a t = ('a, Bigarray.int8_unsigned_elt, Bigarray.c_layout) Bigarray.Array1.t

(* The elements are characters or integers, which are held alike. *)
external as_chars : _ t -> char t = "%identity"

(* The most that goes through a string at a time: the size of a channel's buffer. *)
let chunk_size = 65536

let check name a pos len =
  if pos < 0 || len < 0 || pos > Bigarray.Array1.dim a - len then invalid_arg name

let input ic a pos len =
  check "input_bigarray" a pos len;
  let chars = as_chars a and chunk = Bytes.create (Int.min len chunk_size) in
  let got = input ic chunk 0 (Bytes.length chunk) in
  for i = 0 to got - 1 do chars.{pos + i} <- Bytes.get chunk i done;
  got

let rec really_input ic a pos len =
  check "really_input_bigarray" a pos len;
  if len = 0 then Some ()
  else match input ic a pos len with 0 -> None | got -> really_input ic a (pos + got) (len - got)

let rec output oc a pos len =
  check "output_bigarray" a pos len;
  let chars = as_chars a and size = Int.min len chunk_size in
  output_string oc (String.init size (fun i -> chars.{pos + i}));
  if size < len then output oc a (pos + size) (len - size)
