(** A ready-made lexer for tokens much like OCaml's. *)

type token =
  | Kwd of string
  | Ident of string
  | Int of int
  | Float of float
  | String of string
  | Char of char

val make_lexer : string list -> char Stream.t -> token Stream.t
(** The list gives the keywords. A word or an operator that is not in it is an [Ident], and any
    other character that is not in it raises [Stream.Error]. Blanks and comments are skipped. *)
