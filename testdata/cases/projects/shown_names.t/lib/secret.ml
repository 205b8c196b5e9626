let key = 1
