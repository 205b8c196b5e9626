type t = Null | Bool of bool | Number of int | Text of string | List of t list | Object of (string * t) list
