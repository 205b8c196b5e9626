type t = Item of int let make n = Item n
