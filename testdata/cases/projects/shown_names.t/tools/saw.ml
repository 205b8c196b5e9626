let teeth = 3
