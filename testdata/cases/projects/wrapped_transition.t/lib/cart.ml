type t = Empty

let items = ref 0
