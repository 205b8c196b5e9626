A thread that would have to wait for another is told that it cannot.

  $ omlvm run main.ml 2>&1
  Thread 1 killed on uncaught exception Failure("Mutex.lock: another thread holds the lock, and in omlvm a thread cannot wait for another")
  Thread 2 killed on uncaught exception Failure("Thread.join: the thread has not ended, and in omlvm a thread cannot wait for another")
