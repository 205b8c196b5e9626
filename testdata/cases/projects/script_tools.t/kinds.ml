type shape = Square of int
