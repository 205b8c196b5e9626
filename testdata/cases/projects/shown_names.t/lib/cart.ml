exception Full of int

let items = ref 0
