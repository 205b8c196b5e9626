(** Runs the automata of .mll files. The compiler's package mll describes their tables. *)

val scan : string -> int -> string -> Lexing.lexbuf -> int
(** [scan classes width rows b] reads a token, and returns the number of its clause. *)

val scan_quickly : (bytes -> int -> int -> int) -> string -> int -> string -> Lexing.lexbuf -> int
(** Like [scan], but first tries the automaton as code, which is made of the next four. *)

val unsure : int
val matched : int -> int -> int
val is_past : int -> int -> bool
val class_at : string -> bytes -> int -> int

val resume : string -> int -> string -> int -> Lexing.lexbuf -> int
(** Like [scan], but stops when the buffer is empty. Its fourth argument is 0 for a new token, or
    else the result that it stopped with. *)

val needs_input : int -> bool
(** Whether a result of [resume] means that it stopped. *)

val refill : Lexing.lexbuf -> unit

val from_start : Lexing.lexbuf -> int -> int
(** The offset in the buffer that lies some bytes after the start of the lexeme. *)

val from_end : Lexing.lexbuf -> int -> int

type cells

val locate : program:string -> sets:string -> start:int -> cells:int -> Lexing.lexbuf -> cells
(** Finds the parts of the lexeme that a clause names. *)

val cell : cells -> int -> int
(** An offset in the buffer, or -1 for a name that took no part in the match. *)
