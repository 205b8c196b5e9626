%%
%public sum:
  | n = item { n }
  | a = sum "+" b = item
    { a + b }

item: n = INT { n }
