let file = __FILE__
let fail () = assert false
