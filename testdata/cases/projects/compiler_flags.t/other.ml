let again = word
