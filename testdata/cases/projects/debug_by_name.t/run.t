Breakpoints by the names that a project gives to its modules and files.

  $ omlvm debug -x script bin/main.exe
  (omlvm) break lib/day1.ml:1
  Breakpoint 1 at lib/day1.ml:1
  (omlvm) log Mylib.Day1.solve n
  Log 2 on Mylib.Day1.solve of n
  (omlvm) log day2.ml:2 n
  Log 3 at lib/day2.ml:2 of n
  (omlvm) log A.f n
  Log 4 on A.f of n
  (omlvm) log Mylib.Day1.B.f n
  Log 5 on Mylib.Day1.B.f of n
  (omlvm) run
  Breakpoint 1
  Mylib.Day1 at lib/day1.ml:1
  1 | let base = 3
      ^^^^^^^^^^^^
  (omlvm) continue
  Log 5, F.f at lib/day1.ml:4: 8
  Log 4, F.f at lib/day1.ml:4: 7
  Log 3, solve at lib/day2.ml:2: 2
  Log 2, solve at lib/day1.ml:3: 1
  26
  exited with status 0
