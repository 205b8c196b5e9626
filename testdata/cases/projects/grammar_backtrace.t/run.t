A backtrace shows the action and the start symbol, and nothing of the automaton.

  $ omlvm run main.ml 2>err
  [2]
  $ grep -o "from [a-z_0-9']* in" err
  from main'1 in
  from main in
