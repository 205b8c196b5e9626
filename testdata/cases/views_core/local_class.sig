val counter : int -> int
