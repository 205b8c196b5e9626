type t = Leaf | Node of t list
type token = Not_the_parser's
exception Error of string
