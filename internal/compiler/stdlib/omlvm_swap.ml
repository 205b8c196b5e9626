let swap16 n = ((n land 0xff) lsl 8) lor ((n lsr 8) land 0xff)
let swap_low_half n = (swap16 n lsl 16) lor swap16 (n lsr 16)
let swap32 n = Int32.of_int (swap_low_half (Int32.to_int n))

let swap64 n =
  let low = Int64.to_int n and high = Int64.to_int (Int64.shift_right n 32) in
  Int64.logor (Int64.shift_left (Int64.of_int (swap_low_half low)) 32) (Int64.of_int (swap_low_half high))
