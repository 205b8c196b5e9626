Cram tests are not run, and the report says so.

  $ mkdir vendor test/two.t && touch test/one.t test/two.t/run.t vendor/three.t && rm run.t
  $ omlvm test 2>&1
  ok    test/litter.exe
  skip  test/one.t: omlvm does not run cram tests.
  skip  test/two.t/run.t: omlvm does not run cram tests.
  1 passed, 0 failed, 2 skipped

Before dune 3, a project has to ask for them.

  $ echo '(lang dune 2.9)' >dune-project && omlvm test 2>&1 | tail -1
  1 passed, 0 failed, 0 skipped
  $ echo '(cram enable)' >>dune-project && omlvm test 2>&1 | tail -1
  1 passed, 0 failed, 2 skipped

The file that OUnit's first API writes is not left among the sources, unless it was there.

  $ test ! -e test/oUnit-anon.cache
  $ touch test/oUnit-anon.cache && omlvm test && test -e test/oUnit-anon.cache
