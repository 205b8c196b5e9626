csv reads quoted fields and headers, and writes them back.
Needs: test -f "$(ocamlfind query csv)/csv.ml"

  $ omlvm run -package csv main.ml
  Byron, Ada lives in London
  Grace lives in New "York"
  name;Byron, Ada;Grace
  town;London;"New ""York"""
  age;36;85
  bad record 1, field 2
