A script is built, checked, profiled and debugged like any program, with each place in its own file.

  $ OCAMLPATH=site omlvm check -i main | grep 'area\|Dot'
  val area : shape -> int
  type shape = Dot
  $ OCAMLPATH=site omlvm build main && rm *.ml main && rm -r site
  $ omlvm run -sendprofile sends main.omlb 2>&1
  hello
  5Fatal error: exception Stdlib.Exit
  Raised at Tally.refuse in file "tally.ml", line 3, characters 16-26
  Called from Main in file "main", line 10, characters 0-15
  [2]
  $ omlvm pprof -top -lines sends | grep -o 'Tally.*'
  Tally.count tally.ml:2
  $ omlvm debug -x commands main.omlb | grep -o '^- :.*\|at [a-z.]*:[0-9]*'
  at shapes.ml:3
  at shapes.ml:3
  - : shape = Square 2
  - : int = 3
  at main:9
  - : shape * int = (Dot, 5)
