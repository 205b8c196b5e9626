The examples of chapter 6 of Vouillon's thesis, in the syntax of .oml. The last one is refused.
  $ omlvm repl -dialect oml -w -a < phrases > got
  $ diff answers got
