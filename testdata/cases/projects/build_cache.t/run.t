A program of one file makes no cache.

  $ OMLVM_CACHE=kept omlvm run alone.ml && test ! -e kept
  alone

Nor does any program when the cache is off.

  $ OMLVM_CACHE=off omlvm build -o clean.omlb main.ml && test ! -e off

A cached build gives the program of a clean one.

  $ OMLVM_CACHE=kept omlvm build main.ml && cmp main.omlb clean.omlb && ls kept | grep -c unit
  1
  $ OMLVM_CACHE=kept omlvm build main.ml && cmp main.omlb clean.omlb

So does one whose cache is damaged, or cannot be written.

  $ for entry in kept/*; do echo damaged > "$entry"; done
  $ OMLVM_CACHE=kept omlvm build main.ml && cmp main.omlb clean.omlb
  $ OMLVM_CACHE=main.ml/kept omlvm run main.ml
  hello cache

A disk that takes no more is left with no part of an entry.

  $ (trap '' XFSZ; ulimit -f 0; OMLVM_CACHE=full omlvm run main.ml) && ls -A full
  hello cache

Two builds may fill one cache at once.

  $ export OMLVM_CACHE=both; omlvm build -o one.omlb main.ml & omlvm build -o two.omlb main.ml; wait
  $ cmp one.omlb clean.omlb && cmp two.omlb clean.omlb

An edit counts even if the file keeps its size and its date.

  $ cp -p greeting.ml old && sed s/hello/howdy/ old > greeting.ml && touch -r old greeting.ml
  $ OMLVM_CACHE=kept omlvm run main.ml
  howdy cache

The debugger knows the types of a program that came from the cache.

  $ OMLVM_CACHE=kept omlvm build main.ml
  $ printf 'break greeting.ml:1\nrun\nprint name\n' | omlvm debug main.omlb | grep -c 'string = "cache"'
  1
