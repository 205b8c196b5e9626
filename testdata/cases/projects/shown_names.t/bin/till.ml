exception Empty

let takings = ref 0
