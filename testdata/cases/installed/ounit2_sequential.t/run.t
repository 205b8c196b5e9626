A project tested with OUnit2, as courses set them, with the runner that stays in one process.
Needs: test -f "$(ocamlfind query ounit2)/oUnit2.ml"

  $ omlvm run test/test_leap.exe -runner sequential >log
  $ grep -o -e 'Ran: [0-9]* tests' -e '^OK' log
  Ran: 4 tests
  OK
  $ echo 'let is_leap y = y mod 4 = 0' >lib/leap.ml
  $ omlvm run test/test_leap.exe -runner sequential >log
  [1]
  $ grep -e '^expected' -e '^FAILED' log
  expected: false but got: true
  FAILED: Cases: 4 Tried: 4 Errors: 0 Failures: 1 Skip:  0 Todo: 0 Timeouts: 0.
