A library that is on its way to being wrapped has its modules under both names.

  $ omlvm run
  1 true
  $ echo '(library (name shop))' >lib/dune && omlvm run 2>&1 | grep Error
  Error: Unbound module Cart
