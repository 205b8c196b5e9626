type suit = Clubs | Hearts

class ['a] cell (first : 'a) = object (self)
  val mutable held = first
  method get = held
  method set v =
    held <- v
  method touch =
    ignore held
  method copy = {< >}
  method each : 'b. 'b -> unit = fun other ->
    List.iter (fun () ->
      ignore ()) [ () ];
    ignore other
end

class secret v = object
  val kept = [ v ]
  method touch =
    ignore kept
end

class suits = object
  inherit secret Hearts
end

let wrap v = object
  method touch =
    ignore v
end

let touch o =
  o#touch

let () =
  let c = new cell Clubs and d = new cell 'a' in
  c#set Hearts;
  d#set 'b';
  touch c#copy;
  d#each true;
  let all = [ new secret true; new suits; wrap 'w' ] in
  List.iter touch all

let kept = new cell Hearts
