re, by a flag, by a dune project and by a script.
Needs: test -f "$(ocamlfind query re)/re.ml"

  $ omlvm run -package re plain/main.ml
  2021
  2022
  from 09/03 to 30/11
  a|b|c
  $ omlvm run project
  src/a.mli true
  src/b/c.ml false
  src/a.c false
  $ omlvm script.ml
  Ada Charles
