let owner = "the executable"
