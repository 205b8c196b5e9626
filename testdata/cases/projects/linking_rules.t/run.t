Libraries start first, and units in dune's order. An executable's module starts if it is named at
all, and a library's only if one of its values is used.

  $ omlvm run bin/main.exe
  base.omega
  base.alpha
  upper
  aliased
  typed
  used
  main

Exceptions have OCaml's names. -noassert is for its own library, and no warning is an error.

  $ omlvm run bin/names.exe 2>err
  Base.Alpha.Stop Dune__exe__Names.Own
  asserted here
  $ grep -c Warning err
  1

A library does not see another just because the program has both.

  $ omlvm run sly/main.exe 2>&1 | grep Error
  Error: Unbound module Upper

Two libraries may not have a unit of one name.

  $ omlvm run clash/main.exe 2>&1 | grep -c 'both have a module Upper'
  1

Nor may an alias name a unit of a library that is not listed.

  $ echo 'module Alpha = Base__Alpha' >sly/peeker.ml; omlvm run sly/main.exe 2>&1 | grep Error
  Error: Unbound module Base__Alpha
