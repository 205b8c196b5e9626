type t = string

external md5 : string -> int -> int -> t = "bytes_md5"

(*$ until 4.13 *)
let bad_subbytes = "Digest.substring"
let not_hex = "Digest.from_hex"
(*$ since 5.2 *)
let bad_subbytes = "Digest.subbytes"
let not_hex = "Digest.of_hex"
(*$ end *)

(* The functions of one algorithm, which [hash] applies to a range of a string. *)
module Algorithm (A : sig
    val size : int
    val wrong_hex_length : string
    val hash : string -> int -> int -> t
  end) =
struct
  type t = string

  let hash_length = A.size
  let compare = String.compare
  let equal = String.equal
  let string s = A.hash s 0 (String.length s)
  let bytes b = string (Bytes.unsafe_to_string b)

  let range complaint s pos len =
    if pos < 0 || len < 0 || pos > String.length s - len then invalid_arg complaint
    else A.hash s pos len

  let substring s pos len = range "Digest.substring" s pos len
  let subbytes b pos len = range bad_subbytes (Bytes.unsafe_to_string b) pos len

  let channel ic len =
    string (if len < 0 then In_channel.input_all ic else really_input_string ic len)

  let file path = In_channel.with_open_bin path (fun ic -> channel ic (-1))
  let output oc digest = output_string oc digest
  let input ic = really_input_string ic A.size

  let to_hex digest =
    if String.length digest <> A.size then invalid_arg "Digest.to_hex";
    let hex = Bytes.create (2 * A.size) in
    for i = 0 to A.size - 1 do
      let byte = Char.code digest.[i] in
      Bytes.set hex (2 * i) "0123456789abcdef".[byte lsr 4];
      Bytes.set hex ((2 * i) + 1) "0123456789abcdef".[byte land 15]
    done;
    Bytes.unsafe_to_string hex

  let of_hex hex =
    if String.length hex <> 2 * A.size then invalid_arg A.wrong_hex_length;
    let nibble i =
      match String.index_opt "0123456789abcdef" (Char.lowercase_ascii hex.[i]) with
      | Some n -> n
      | None -> invalid_arg not_hex
    in
    String.init A.size (fun i -> Char.chr ((16 * nibble (2 * i)) + nibble ((2 * i) + 1)))
end

module MD5 = Algorithm (struct
    let size = 16
    let wrong_hex_length = "Digest.from_hex"
    let hash = md5
  end)

include (MD5 : module type of MD5 with type t := t)

let from_hex = of_hex

(*$ since 5.2 *)
module type S = sig
  type t = string

  val hash_length : int
  val compare : t -> t -> int
  val equal : t -> t -> bool
  val string : string -> t
  val bytes : bytes -> t
  val substring : string -> int -> int -> t
  val subbytes : bytes -> int -> int -> t
  val channel : in_channel -> int -> t
  val file : string -> t
  val output : out_channel -> t -> unit
  val input : in_channel -> t
  val to_hex : t -> string
  val of_hex : string -> t
end

external blake2b : string -> int -> int -> int -> t = "bytes_blake2b"

module Blake2b (Size : sig val size : int end) = Algorithm (struct
    let size = Size.size
    let wrong_hex_length = not_hex
    let hash s pos len = blake2b s pos len size
  end)

module BLAKE128 = Blake2b (struct let size = 16 end)
module BLAKE256 = Blake2b (struct let size = 32 end)
module BLAKE512 = Blake2b (struct let size = 64 end)
(*$ end *)
