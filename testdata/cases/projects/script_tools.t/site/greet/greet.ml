let it = "hello"
