(*$ until 4.13 *)
include Unix

let time_out name = raise (Unix_error (ETIMEDOUT, name, ""))

let timed_read fd buffer pos len seconds =
  if Thread.wait_timed_read fd seconds then read fd buffer pos len else time_out "timed_read"

let timed_write fd buffer pos len seconds =
  if Thread.wait_timed_write fd seconds then write fd buffer pos len else time_out "timed_write"

let timed_write_substring fd text pos len seconds = timed_write fd (Bytes.unsafe_of_string text) pos len seconds
