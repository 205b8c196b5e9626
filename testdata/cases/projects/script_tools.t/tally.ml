let counter = object method add n = n + 1 end
let count n = counter#add n
let refuse () = raise Exit
