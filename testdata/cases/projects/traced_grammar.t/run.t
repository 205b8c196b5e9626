Parsing.set_trace shows the steps of the parses that follow it.

  $ omlvm run main.ml 2>err
  $ grep -c 'read token A' err
  1
