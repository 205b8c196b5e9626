let other = object method tock = () end
let step () = other#tock
