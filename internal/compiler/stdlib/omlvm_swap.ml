let swap16 n = ((n land 0xff) lsl 8) lor ((n lsr 8) land 0xff)

external swap32 : int32 -> int32 = "int32_swap_bytes"
external swap64 : int64 -> int64 = "int64_swap_bytes"
