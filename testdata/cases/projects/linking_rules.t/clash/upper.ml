let three = ref 0
