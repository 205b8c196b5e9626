let () =
  let lock = Mutex.create () in
  Mutex.lock lock;
  Thread.join (Thread.create Mutex.lock lock);
  Thread.join (Thread.create Thread.join (Thread.self ()))
