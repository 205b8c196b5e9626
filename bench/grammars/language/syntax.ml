type place = Lexing.position * Lexing.position
type operator = Add | Subtract | Multiply | Divide | Less | Equal | And | Or

type expr =
  | Int of int
  | Text of string
  | Variable of string * place
  | Negate of expr
  | Binary of operator * expr * expr
  | Index of expr * expr
  | Call of string * expr list * place

type statement =
  | Assign of string * expr
  | Do of expr
  | If of expr * statement list * statement list option
  | While of expr * statement list
  | Return of expr option

type definition = { name : string; parameters : string list; body : statement list }
