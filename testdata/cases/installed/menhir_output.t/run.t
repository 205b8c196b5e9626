What the real Menhir writes runs: its code, and its tables with the installed menhirLib.
Needs: menhir --version && test -f "$(ocamlfind query menhirLib)/menhirLib.ml"

  $ menhir --base parser src/parser.mly && omlvm run main.ml
  depth 3
  error with 2 left
  $ menhir --table --base parser src/parser.mly && omlvm run -package menhirLib main.ml
  depth 3
  error with 2 left
