let word = Words.hello
