let left = Mutex.create ()
let right = Mutex.create ()
let meals = ref 0

let dine guest first second =
  Mutex.lock first;
  Thread.yield ();
  Mutex.lock second;
  incr meals;
  ignore guest

let () =
  let ada = Thread.create (fun () -> dine "Ada" left right) () in
  let bob = Domain.spawn (fun () -> dine (Some 'b') right left) in
  Thread.join ada;
  Domain.join bob
