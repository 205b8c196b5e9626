-open is for every loose file, but for those that the opened module is made of.

  $ omlvm run -open Prelude main.ml
  hello, hello
  $ omlvm run -open Absent main.ml 2>&1 | grep Error
  Error: Unbound module Absent

-nolabels lets labels differ in types and interfaces, but an optional parameter is still one.

  $ omlvm run labels.ml 2>&1 | grep -c Error
  1
  $ omlvm run -nolabels labels.ml
  40 7 7
  $ omlvm run -nolabels optional.ml 2>&1 | grep -c Error
  1

An alias of a loose file starts it, whatever its name.

  $ omlvm run alias.ml
  started
