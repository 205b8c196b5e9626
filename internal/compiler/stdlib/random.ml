(* Seeded programs must draw what they draw under OCaml, whose generator changed in version 5. So
   each edition has its own [State], and the global generator is built on either. *)

external entropy : unit -> int = "sys_random"

(* Draws in the last, incomplete multiple of [bound] are rejected, which keeps results uniform. *)
let rec below draw largest s bound =
  let drawn = draw s in
  let n = drawn mod bound in
  if drawn - n > largest - bound + 1 then below draw largest s bound else n

let rec below_64 draw s bound =
  let drawn = draw s in
  let n = Int64.rem drawn bound in
  if Int64.sub drawn n > Int64.sub Int64.max_int (Int64.sub bound 1L) then below_64 draw s bound
  else n

(*$ until 4.13 *)
(* A lagged Fibonacci generator, F(55, 24, +) on 30 bits with a small xor mix, seeded through
   MD5. *)

external md5 : string -> int -> int -> string = "bytes_md5"
external byte_at : string -> int -> int = "%string_unsafe_get"
external string_length : string -> int = "%string_length"

let long_lag = 55
let short_lag = 24
let mask = 0x3fff_ffff

module State = struct
  (* An empty ring stands for the default seed, which is spread at the first draw. *)
  type t = { mutable ring : int array; mutable latest : int }

  let ring_of_seed seed =
    let seed = if Array.length seed = 0 then [| 0 |] else seed in
    let ring = Array.init long_lag (fun i -> i) and digest = ref "x" in
    for i = 0 to long_lag + max long_lag (Array.length seed) - 1 do
      let text = !digest ^ string_of_int seed.(i mod Array.length seed) in
      digest := md5 text 0 (string_length text);
      let byte k = byte_at !digest k lsl (8 * k) in
      let slot = i mod long_lag in
      ring.(slot) <- (ring.(slot) lxor (byte 0 + byte 1 + byte 2 + byte 3)) land mask
    done;
    ring

  let make seed = { ring = ring_of_seed seed; latest = 0 }
  let make_self_init () = make [| entropy (); entropy () |]
  let copy s = { ring = Array.copy s.ring; latest = s.latest }

  let bits s =
    if Array.length s.ring = 0 then s.ring <- ring_of_seed [| 27182818 |];
    let ring = s.ring in
    let slot = if s.latest = long_lag - 1 then 0 else s.latest + 1 in
    let partner =
      if slot >= long_lag - short_lag then slot + short_lag - long_lag else slot + short_lag
    in
    let oldest = Array.unsafe_get ring slot in
    let drawn = (Array.unsafe_get ring partner + (oldest lxor (oldest lsr 25))) land mask in
    Array.unsafe_set ring slot drawn;
    s.latest <- slot;
    drawn

  let int s bound =
    if bound <= 0 || bound > mask then invalid_arg "Random.int" else below bits mask s bound

  let bits_31 s =
    let low = bits s in
    let high = bits s in
    ((high land 0x3fff_c000) lsl 1) lor (low lsr 15)

  let bits_62 s =
    let low = bits s in
    let middle = bits s in
    let high = bits s in
    ((((high land 0x3fff_fe00) lsl 12) lor (middle lsr 9)) lsl 20) lor (low lsr 10)

  let full_int s bound =
    if bound <= 0 then invalid_arg "Random.full_int"
    else if bound <= mask then below bits mask s bound
    else if bound <= 0x7fff_ffff then below bits_31 0x7fff_ffff s bound
    else below bits_62 max_int s bound

  let int32 s bound =
    let draw s = let low = bits s in low lor ((bits s land 1) lsl 30) in
    if bound <= 0l then invalid_arg "Random.int32"
    else Int32.of_int (below draw 0x7fff_ffff s (Int32.to_int bound))

  let bits_63 s =
    let low = bits s in
    let middle = bits s in
    let high = Int64.shift_left (Int64.of_int (bits s land 7)) 60 in
    Int64.logor high (Int64.of_int (low lor (middle lsl 30)))

  let int64 s bound = if bound <= 0L then invalid_arg "Random.int64" else below_64 bits_63 s bound
  let nativeint s bound = Int64.to_nativeint (int64 s (Int64.of_nativeint bound))

  let float s bound =
    let low = float (bits s) in
    let high = float (bits s) in
    ((low /. 0x1p30) +. high) /. 0x1p30 *. bound

  let bool s = bits s land 1 = 0
end

let global = { Omlvm_local.value = { State.ring = [||]; latest = 0 } }
let set_state s = global.value <- State.copy s

(*$ since 5.0 *)
module State = struct
  module Lxm = Omlvm_lxm

  type t = Lxm.t

  let make = Lxm.of_seed
  let make_self_init () = make [| entropy (); entropy () |]
  let copy = Lxm.copy
  let split = Lxm.split
  let bits64 = Lxm.next
  let bits32 s = Int64.to_int32 (Lxm.next s)
  let nativebits s = Int64.to_nativeint (Lxm.next s)
  let bool s = Lxm.next s < 0L
  let largest_30 = 0x3fff_ffff
  let largest_31 = 0x7fff_ffff

  (* The low bits of a draw, up to those of [largest]. *)
  let low_bits largest s = Int64.to_int (Lxm.next s) land largest
  let bits s = low_bits largest_30 s

  let int s bound =
    if bound <= 0 || bound > largest_30 then invalid_arg "Random.int"
    else below bits largest_30 s bound

  let full_int s bound =
    if bound <= 0 then invalid_arg "Random.full_int";
    let largest =
      if bound <= largest_30 then largest_30
      else if bound <= largest_31 then largest_31
      else max_int
    in
    below (low_bits largest) largest s bound

  let high_31 s = (Int64.to_int (Lxm.next s) lsr 1) land largest_31
  let high_63 s = Int64.shift_right_logical (Lxm.next s) 1

  let int32 s bound =
    if bound <= 0l then invalid_arg "Random.int32"
    else Int32.of_int (below high_31 largest_31 s (Int32.to_int bound))

  let int64 s bound = if bound <= 0L then invalid_arg "Random.int64" else below_64 high_63 s bound
  let nativeint s bound = Int64.to_nativeint (int64 s (Int64.of_nativeint bound))

  (* Zero is drawn again. *)
  let rec float s bound =
    let high_53 = Int64.to_int (Int64.shift_right_logical (Lxm.next s) 11) in
    if high_53 = 0 then float s bound else float_of_int high_53 *. 0x1p-53 *. bound

  (* A range is drawn as an offset from its start if its size is a positive number of its type.
     Otherwise it covers half of the type at least, so we draw until a value falls in it. *)

  let rec draw_within draw s min max =
    let drawn = draw s in
    if min <= drawn && drawn <= max then drawn else draw_within draw s min max

  (* An [int] is treated as the narrowest of 31, 32 and 63 bits that holds both ends. *)
  let int_in_range s ~min ~max =
    if min > max then invalid_arg "Random.int_in_range";
    let holds_range largest = lnot largest <= min && max <= largest in
    let width, largest =
      if holds_range largest_30 then (31, largest_30)
      else if holds_range largest_31 then (32, largest_31)
      else (Sys.int_size, max_int)
    in
    let size = max - min + 1 in
    if 0 < size && size <= largest then min + below (low_bits largest) largest s size
    else
      let unused = Sys.int_size - width in
      draw_within (fun s -> (Int64.to_int (Lxm.next s) lsl unused) asr unused) s min max

  let int32_in_range s ~min ~max =
    if min > max then invalid_arg "Random.int32_in_range";
    let size = Int32.succ (Int32.sub max min) in
    if size > 0l then Int32.add min (int32 s size) else draw_within bits32 s min max

  let int64_in_range s ~min ~max =
    if min > max then invalid_arg "Random.int64_in_range";
    let size = Int64.succ (Int64.sub max min) in
    if size > 0L then Int64.add min (int64 s size) else draw_within bits64 s min max

  let nativeint_in_range s ~min ~max =
    let min = Int64.of_nativeint min and max = Int64.of_nativeint max in
    Int64.to_nativeint (int64_in_range s ~min ~max)

  let prefix = "lxm1:"
  let state_size = 32
  let to_binary_string s = prefix ^ Lxm.to_string s

  let of_binary_string text =
    let start = String.length prefix in
    if String.length text = start + state_size && String.starts_with ~prefix text then
      Lxm.of_string (String.sub text start state_size)
    else failwith "Random.State.of_binary_string: expected a format compatible with OCaml 5.3.0"
end

let global = Omlvm_local.create (State.make [| 314159265 |]) ~for_child:State.split
let set_state s = Omlvm_lxm.overwrite global.value ~from:s
let split () = State.split global.value
let bits32 () = State.bits32 global.value
let bits64 () = State.bits64 global.value
let nativebits () = State.nativebits global.value
let int_in_range ~min ~max = State.int_in_range global.value ~min ~max
let int32_in_range ~min ~max = State.int32_in_range global.value ~min ~max
let int64_in_range ~min ~max = State.int64_in_range global.value ~min ~max
let nativeint_in_range ~min ~max = State.nativeint_in_range global.value ~min ~max
(*$ end *)

let get_state () = State.copy global.value
let full_init seed = set_state (State.make seed)
let init seed = full_init [| seed |]
let self_init () = set_state (State.make_self_init ())
let bits () = State.bits global.value
let int bound = State.int global.value bound
let full_int bound = State.full_int global.value bound
let int32 bound = State.int32 global.value bound
let nativeint bound = State.nativeint global.value bound
let int64 bound = State.int64 global.value bound
let float bound = State.float global.value bound
let bool () = State.bool global.value
