OUnit2 with nothing set, as most people run it. Under OCaml its default runner calls Unix.fork.
Needs: ocamlfind query ounit2

  $ omlvm test >/dev/null
  $ echo 'let is_leap y = y mod 4 = 0' >lib/leap.ml
  $ omlvm test >/dev/null 2>err
  [1]
  $ grep -q test_leap err && echo named
  named
