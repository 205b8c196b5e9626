Threads that wait for each other end the run, with a report.

  $ omlvm run main.ml 2>&1 | grep -v thread.ml
  started
  Fatal error: deadlock: no thread can go on
  Thread 0 waits for a mutex that thread 1 holds
    in take, file "main.ml", line 7, characters 2-14
    in Main, file "main.ml", line 13, characters 2-19
  Thread 1 waits for a mutex that thread 0 holds
    in take, file "main.ml", line 7, characters 2-14
  $ omlvm run main.ml 2>/dev/null
  started
  [2]

That is no deadlock while a signal's handler may still wake one.

  $ omlvm run handler.ml
  woken

The toplevel goes on afterwards.

  $ omlvm repl < phrases.txt | grep -v '  in '
  val c : int Event.channel = <abstr>
  Error: The phrase was stopped: deadlock: no thread can go on.
         Thread 0 waits for an event
  - : unit = ()
  - : int = 3

An exception ends only its thread. In 4.13 the main thread may end before the others.

  $ omlvm run uncaught.ml 2>&1
  before Thread 1 killed on uncaught exception Failure("body")
  after the main thread

A thread whose descriptor is closed does not read from the next file that gets its number.

  $ omlvm run closed.ml 2>&1
  Thread 1 killed on uncaught exception Unix.Unix_error(Unix.EBADF, "read", "")
  true 1

A thread that waits for input does not take the lines that the toplevel or the debugger asks for.

  $ : > shown
  $ . ./dialogue.sh; { cat listener.ml; echo ';;'; await 'val listener'; ask_twice '' ';;'; } | omlvm repl > shown
  $ grep ': int' shown
  - : int = 2
  - : int = 3
  $ : > shown
  $ . ./dialogue.sh; { printf 'break 3\nrun\n'; await '\^'; ask_twice print ''; } | omlvm debug listener.ml > shown
  $ grep ': int' shown
  - : int = 2
  - : int = 3
