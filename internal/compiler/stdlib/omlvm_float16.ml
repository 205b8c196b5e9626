(* Both conversions go through the bits of a single-precision float:

            sign  exponent        fraction
   half     1     5, biased 15    10
   single   1     8, biased 127   23

   So a normal half, shifted left by 13, is a single but for the bias. A subnormal half is a count
   of units of 2^-24. *)

let half_sign = 0x8000
let half_infinity = 0x7c00
let half_nan = 0x7e00
let least_normal_half = 0x0400
let single_infinity = 0x7f80_0000
let extra_fraction_bits = 13
let extra_bias = (127 - 15) lsl 23
let single_of_bits bits = Int32.float_of_bits (Int32.of_int bits)

let of_bits half =
  let size = half land (half_sign - 1) in
  let magnitude =
    if size < least_normal_half then float_of_int size *. 0x1p-24
    else if size < half_infinity then single_of_bits ((size lsl extra_fraction_bits) + extra_bias)
    else single_of_bits ((size lsl extra_fraction_bits) lor single_infinity)
  in
  if half land half_sign = 0 then magnitude else -.magnitude

(* [n] divided by 2 to the [count], and rounded to the nearest or else the even integer. *)
let shift_rounding n count =
  let is_odd = (n lsr count) land 1 in
  (n + (1 lsl (count - 1)) - 1 + is_odd) lsr count

let to_bits x =
  let single = Int32.to_int (Int32.bits_of_float x) in
  let size = single land 0x7fff_ffff in
  let exponent = (size lsr 23) - 127 in
  let magnitude =
    if size > single_infinity then half_nan
    else if exponent > 15 then half_infinity
    else if exponent >= -14 then
      (* A fraction that rounds up to 2 carries into the exponent, perhaps as far as infinity. *)
      shift_rounding (size - extra_bias) extra_fraction_bits
    else if exponent >= -25 then
      (* The value is significand * 2^(exponent - 23), and the unit is 2^-24. *)
      let significand = (size land 0x7f_ffff) lor 0x80_0000 in
      shift_rounding significand (-exponent - 1)
    else 0
  in
  if single < 0 then half_sign lor magnitude else magnitude
