(* The types of the names that "as" binds. *)
rule one_byte = parse ("" 'a') as x { x }
and with_eof = parse ('a' | eof) as x { x }
and repeated = parse ('a' as x)+ ('b' as y)* { x, y }
and twice = parse ('a' as x)? ('b' as x) { x }
and mixed = parse ('a' as x) | ("bc" as x) { x }
and nested = parse (('a' as x)? "bc") as x { x }
and one_side = parse (('a' as y) | "b") as x | ("cd" as z) { x, y, z }
and unbracketed = parse 'a' as x 'b' as y { x, y }
