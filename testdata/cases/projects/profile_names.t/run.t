Functions of one name are told apart by their places. A file's top level stays one.

  $ omlvm run -sendprofile sends main.ml
  $ omlvm pprof -top sends | awk '$1 ~ /^[1-9]/ { print $1, $6, $7 }' | sed 's/ $//' | LC_ALL=C sort
  1 both.(fun) (main.ml:5:35)
  1 both.(fun) (main.ml:5:78)
  1 step (main.ml:2)
  1 step (other.ml:2)
  2 Main
  2 step (main.ml:4)

A profile holds its sources, whatever their paths were, and viewing it leaves no file behind.

  $ mkdir away tmp && cd away && omlvm run -sendprofile up ../main.ml && omlvm run -sendprofile whole "$PWD/../main.ml"
  $ rm main.ml other.ml && cd away && for p in ../sends up whole; do TMPDIR=$PWD/../tmp omlvm pprof -list step $p | grep -c 'step () = other#tock'; done
  1
  1
  1
  $ ls tmp
