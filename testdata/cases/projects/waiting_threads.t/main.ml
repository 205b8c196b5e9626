let first = Mutex.create ()
let second = Mutex.create ()

let take a b =
  Mutex.lock a;
  Thread.yield ();
  Mutex.lock b;
  print_endline "has both"

let () =
  print_endline "started";
  let other = Thread.create (take second) first in
  take first second;
  Thread.join other
