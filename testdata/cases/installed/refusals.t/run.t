A library with no sources is said to be so. If it is only required, that waits until it is needed.

  $ OCAMLPATH=site omlvm run -package closed plain.ml 2>&1
  Error: the library closed is installed in site/closed without its sources (.ml files), which omlvm needs to compile it
  [1]
  $ OCAMLPATH=site omlvm run -package half plain.ml
  plain
  $ echo 'let () = Needy.go ()' >needy_user.ml; OCAMLPATH=site omlvm run -package half needy_user.ml 2>&1 | grep -c 'closed is installed in site/closed without its sources'
  1

A C stub matters only to a program that reaches it.

  $ echo 'let () = Half.clock ()' >timed.ml; OCAMLPATH=site omlvm run -package half timed.ml 2>&1
  Error: the program needs the external function "half_clock", which is not available (site/half/half.ml calls it, and omlvm runs no C)
  [1]

Other faults name the library.

  $ OCAMLPATH=site omlvm run -package half.none plain.ml 2>&1
  Error: the library half.none is not installed, though the package half is
  [1]
  $ OCAMLPATH=site omlvm run -package ring plain.ml 2>&1 | grep -o 'require one another.*'
  require one another: ring -> ring.back -> ring
  $ OCAMLPATH=site omlvm run -package half.ppx plain.ml 2>&1
  Error: the library half.ppx is a preprocessor, and omlvm runs none
  [1]
  $ OCAMLPATH=site omlvm run -package broken plain.ml 2>&1 | head -1
  File "site/broken/META", line 2, characters 9-9:
  $ OCAMLPATH=site/half omlvm run -package half/.. plain.ml 2>&1
  Error: "half/.." is not the name of a library
  [1]

So does an unbound name in a library's own source.

  $ mkdir site/opens && echo >site/opens/META && echo 'let () = printf "x"' >site/opens/opens.ml && echo 'open Opens' >user.ml
  $ OCAMLPATH=site omlvm run -package opens user.ml 2>&1 | grep -o 'This file is in the library opens'
  This file is in the library opens
  $ echo 'let () = printf "x"' >user.ml && OCAMLPATH=site omlvm run -package opens user.ml 2>&1 | grep -c 'in the library'
  0
  [1]
