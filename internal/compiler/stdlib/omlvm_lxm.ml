(*$ since 5.0 *)
(* L64X128MixRandom, from Steele and Vigna, "LXM: better splittable pseudorandom number generators
   (and almost as fast)". Two generators advance side by side, a linear congruential one of 64 bits
   and xoroshiro128, and a draw is the sum of their states put through a mixing function. *)

type t = {
  mutable addend : int64; (* of the congruence; odd *)
  mutable residue : int64;
  mutable x0 : int64; (* xoroshiro's two words, which are never both zero *)
  mutable x1 : int64;
}

external md5 : string -> int -> int -> string = "bytes_md5"
external ( + ) : int64 -> int64 -> int64 = "%int64_add"
external ( * ) : int64 -> int64 -> int64 = "%int64_mul"
external ( lor ) : int64 -> int64 -> int64 = "%int64_or"
external ( lxor ) : int64 -> int64 -> int64 = "%int64_xor"
external ( lsl ) : int64 -> int -> int64 = "%int64_lsl"
external ( lsr ) : int64 -> int -> int64 = "%int64_lsr"

let rotate_left x n = (x lsl n) lor (x lsr (64 - n))
let fold_halves z = z lxor (z lsr 32)

let next g =
  let mixed_once = fold_halves (g.residue + g.x0) * 0xdaba_0b6e_b093_22e3L in
  let mixed_twice = fold_halves mixed_once * 0xdaba_0b6e_b093_22e3L in
  g.residue <- (g.residue * 0xd134_2543_de82_ef95L) + g.addend;
  let difference = g.x0 lxor g.x1 in
  g.x0 <- rotate_left g.x0 24 lxor difference lxor (difference lsl 16);
  g.x1 <- rotate_left difference 37;
  fold_halves mixed_twice

(* Any four words are made into a state that keeps the invariants. *)
let of_words addend residue x0 x1 =
  { addend = addend lor 1L; residue;
    x0 = (if x0 = 0L then 1L else x0);
    x1 = (if x1 = 0L then 2L else x1) }

let of_string s =
  let word i = String.get_int64_le s (Int.mul 8 i) in
  of_words (word 0) (word 1) (word 2) (word 3)

let little_endian words =
  let b = Bytes.create (Int.mul 8 (Array.length words)) in
  Array.iteri (fun i word -> Bytes.set_int64_le b (Int.mul 8 i) word) words;
  Bytes.unsafe_to_string b

let to_string g = little_endian [| g.addend; g.residue; g.x0; g.x1 |]

(* The state is two MD5 digests of the seed, which differ by a last byte. *)
let of_seed seed =
  let text = little_endian (Array.map Int64.of_int seed) in
  let digest s = md5 s 0 (String.length s) in
  of_string (digest (text ^ "\001") ^ digest (text ^ "\002"))

let split g =
  let addend = next g in
  let residue = next g in
  let x0 = next g in
  let x1 = next g in
  of_words addend residue x0 x1

let copy g = { g with addend = g.addend }

let overwrite g ~from =
  g.addend <- from.addend;
  g.residue <- from.residue;
  g.x0 <- from.x0;
  g.x1 <- from.x1
