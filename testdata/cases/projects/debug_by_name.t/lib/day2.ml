let solve n =
  n * 2
