A stanza's own modules hide those that -open brings.

  $ omlvm run opens
  the executable

An executable of one module may be called after its library.

  $ omlvm run same
  the library
