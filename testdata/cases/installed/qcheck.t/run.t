qcheck-core finds and shrinks counter-examples, from a fixed seed.
Needs: test -f "$(ocamlfind query qcheck-core)/QCheck.ml"

  $ omlvm run -package qcheck-core main.ml
  reversing twice holds
  reversing once fails on [1; 0]
  small squares fails on 71
  heads raises
