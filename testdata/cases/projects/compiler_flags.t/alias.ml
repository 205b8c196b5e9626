module S = Side__effect
