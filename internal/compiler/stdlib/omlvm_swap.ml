external swap16 : int -> int = "int16_swap_bytes"
external swap32 : int32 -> int32 = "int32_swap_bytes"
external swap64 : int64 -> int64 = "int64_swap_bytes"
