let watched = Weak.create 1
let make () =
  let gone = [ Sys.opaque_identity 1 ] and count = 2 in
  Weak.set watched 0 (Some gone);
  fun () ->
    print_int count
let () =
  let f = make () in
  Gc.full_major ();
  f ()
