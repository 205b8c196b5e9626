let x = (1 + 2  ===  14-14 expected ")", found the end of the input
let x = if a else b  ===  13-17 expected "then", found the keyword "else"
let x = if a then b; c else d  ===  23-27 the keyword "else" is not expected here
let x = 1 let y = 2 in y  ===  20-22 the keyword "in" is not expected here
let x = Some f y  ===  15-16 a constructor takes one argument
let method = 1  ===  4-10 expected a pattern, found the keyword "method"
let x = (a.b) <- 1  ===  14-16 "<-" is not expected here
let x = f ~val:1  ===  10-15 val is a keyword
module m = struct end  ===  7-8 expected a module name
type T = int  ===  5-6 expected a type name
type t = A of int -> int  ===  18-20 "->" is not expected here
type t = [ u ]  ===  13-14 expected "|"
let f (module M : sig end) = 1  ===  18-25 must be the name of a module type
let f : type a. a -> 'a = g  ===  21-23 'a cannot be used here
val x : int  ===  0-3 the keyword "val" is not expected here
class c = struct end  ===  10-16 expected a class
let x = 1 (* open (* inner *)  ===  10-12 comment is never closed
let x = 1 (* say "hi *)  ===  10-12 comment is never closed
let x = "open  ===  8-9 string is never closed
let x = {id|open|}  ===  8-12 string is never closed
let x = “hi”  ===  8-11 A curly quote (U+201C)
let x = 12abc  ===  8-13 12abc is not a valid number
let x = 4611686018427387905  ===  8-27 too large for the type int
let x = 0x1_0000_0000l  ===  8-22 too large for the type int32
let x = '\300'  ===  9-13 outside the range of characters
let x = "\u{d800}"  ===  9-17 not a Unicode scalar value
let x = 'é'  ===  8-12 takes 2 in UTF-8
