let each = match Some 7 with Some n -> n
