Merged files with private rules of one name, shared tokens, both strategies for the token error,
and the incremental API.

  $ omlvm run
  3 -1 
  state 5, + true, EOF false, true
  5
  no semicolon
  Parse_error

A breakpoint and a type error are in the merged file that has the action.

  $ omlvm debug -x script main.exe >log
  $ grep -q 'at .*sums.mly:5' log && grep -q 'int \* int = (1, 2)' log && echo stopped
  stopped
  $ cp sums.mly saved && sed 's/a + b/a + "b"/' saved >sums.mly
  $ omlvm check 2>err
  [1]
  $ grep -q 'sums.mly", line 5' err && echo placed
  placed

Without --table, the incremental API is refused by name.

  $ cp saved sums.mly && cp dune saved && sed 's/ --table//' saved >dune
  $ omlvm check 2>err
  [1]
  $ grep -c 'incremental API only if its dune file gives the flag --table' err
  1
