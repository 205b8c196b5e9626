pprint lays out one document at two widths.
Needs: test -f "$(ocamlfind query pprint)/PPrint.ml"

  $ omlvm run -package pprint main.ml
  plant(root(tap, hair), stem(leaf, bud))
  plant(
    root(tap, hair),
    stem(leaf, bud)
  )
