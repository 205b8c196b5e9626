let text = "tea"
