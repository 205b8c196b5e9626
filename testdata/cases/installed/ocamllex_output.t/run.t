What the real ocamllex writes runs, as tables and as code.
Needs: ocamllex -version

  $ ocamllex -q -o scan.ml src/scan.mll && omlvm run main.ml
  start on line 1
  9h 05m 0s
  tag a
  tag b c
  stop on line 2
  17h 30m 12s
  lexing: empty token
  $ ocamllex -q -ml -o scan.ml src/scan.mll && omlvm run main.ml
  start on line 1
  9h 05m 0s
  tag a
  tag b c
  stop on line 2
  17h 30m 12s
  lexing: empty token
