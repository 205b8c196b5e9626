exception Full of int

let items = ref 0

class trolley = object method push = incr items end
