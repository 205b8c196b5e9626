let length _ = 42
