type t = string

external md5 : string -> int -> int -> t = "bytes_md5"
external as_string : bytes -> string = "%identity"

let size = 16
let compare = String.compare
let equal = String.equal
let string s = md5 s 0 (String.length s)
let bytes b = string (as_string b)

let substring s pos len =
  if pos < 0 || len < 0 || pos > String.length s - len then invalid_arg "Digest.substring"
  else md5 s pos len

let subbytes b pos len = substring (as_string b) pos len

let channel ic len =
  string (if len < 0 then In_channel.input_all ic else really_input_string ic len)

let file path =
  let ic = open_in_bin path in
  Fun.protect ~finally:(fun () -> close_in_noerr ic) (fun () -> channel ic (-1))

let output oc digest = output_string oc digest
let input ic = really_input_string ic size

let to_hex digest =
  if String.length digest <> size then invalid_arg "Digest.to_hex";
  let nibble i = (Char.code digest.[i / 2] lsr if i land 1 = 0 then 4 else 0) land 15 in
  String.init (2 * size) (fun i -> "0123456789abcdef".[nibble i])

let from_hex hex =
  if String.length hex <> 2 * size then invalid_arg "Digest.from_hex";
  let nibble i =
    match String.index_opt "0123456789abcdef" (Char.lowercase_ascii hex.[i]) with
    | Some n -> n
    | None -> invalid_arg "Digest.from_hex"
  in
  String.init size (fun i -> Char.chr ((16 * nibble (2 * i)) + nibble ((2 * i) + 1)))
