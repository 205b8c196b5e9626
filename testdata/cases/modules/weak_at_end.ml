module Solved = struct let cell = ref [] end
module Open = struct let cache = ref None end
let () = Solved.cell := [ 1 ]
