The dialogues of Rémy and Vouillon's paper, in the syntax of .oml. The paper refuses the three classes that are refused.
  $ omlvm repl -dialect oml -w -a < phrases > got
  $ diff answers got
