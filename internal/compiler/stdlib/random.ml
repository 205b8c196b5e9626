(* A lagged Fibonacci generator, F(55, 24, +) on 30 bits with a small xor mix, seeded through MD5.
   Seeded programs must draw what they draw under OCaml 4.13, which fixes the arithmetic. *)

external md5 : string -> int -> int -> string = "bytes_md5"
external byte_at : string -> int -> int = "%string_unsafe_get"
external string_length : string -> int = "%string_length"
external entropy : unit -> int = "sys_random"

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

  (* Draws in the last, incomplete multiple of [bound] are rejected, which keeps results uniform. *)
  let rec below draw largest s bound =
    let drawn = draw s in
    let n = drawn mod bound in
    if drawn - n > largest - bound + 1 then below draw largest s bound else n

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

  let rec below_64 s bound =
    let low = bits s in
    let middle = bits s in
    let high = Int64.shift_left (Int64.of_int (bits s land 7)) 60 in
    let drawn = Int64.logor high (Int64.of_int (low lor (middle lsl 30))) in
    let n = Int64.rem drawn bound in
    if Int64.sub drawn n > Int64.sub Int64.max_int (Int64.sub bound 1L) then below_64 s bound else n

  let int64 s bound = if bound <= 0L then invalid_arg "Random.int64" else below_64 s bound
  let nativeint s bound = Int64.to_nativeint (int64 s (Int64.of_nativeint bound))

  let float s bound =
    let low = float (bits s) in
    let high = float (bits s) in
    ((low /. 0x1p30) +. high) /. 0x1p30 *. bound

  let bool s = bits s land 1 = 0
end

let global = { State.ring = [||]; latest = 0 }
let get_state () = State.copy global
let set_state (s : State.t) = global.ring <- Array.copy s.ring; global.latest <- s.latest
let full_init seed = set_state (State.make seed)
let init seed = full_init [| seed |]
let self_init () = set_state (State.make_self_init ())
let bits () = State.bits global
let int bound = State.int global bound
let full_int bound = State.full_int global bound
let int32 bound = State.int32 global bound
let nativeint bound = State.nativeint global bound
let int64 bound = State.int64 global bound
let float bound = State.float global bound
let bool () = State.bool global
