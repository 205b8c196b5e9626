What the real ocamlyacc writes runs, with its recovery and positions.
Needs: ocamlyacc -version && ocamllex -version

  $ ocamlyacc -b parser src/parser.mly && ocamllex -q -o lexer.ml src/lexer.mll
  $ omlvm run main.ml '1+2*3;2*+;-(4+1)*2;'
  7 at 0-5
  skipped
  -10 at 10-18
  $ omlvm run -engine interp main.ml '7;(1'
  7 at 0-1
  gave up
