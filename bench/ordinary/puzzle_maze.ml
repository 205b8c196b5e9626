(* Breadth-first search of a maze, with pairs as the keys of a table. *)
let size = 300

let () =
  Random.init 3;
  let grid = Array.init size (fun _ -> String.init size (fun _ -> if Random.int 100 < 28 then '#' else '.')) in
  let inside (x, y) = x >= 0 && y >= 0 && x < size && y < size in
  let neighbours (x, y) =
    [ (x + 1, y); (x - 1, y); (x, y + 1); (x, y - 1) ]
    |> List.filter (fun (x, y) -> inside (x, y) && grid.(y).[x] = '.')
  in
  for start = 0 to 11 do
    let distance = Hashtbl.create 97 and queue = Queue.create () in
    let origin = (start * 20, 150) in
    Hashtbl.add distance origin 0;
    Queue.add origin queue;
    while not (Queue.is_empty queue) do
      let here = Queue.pop queue in
      let d = Hashtbl.find distance here in
      neighbours here
      |> List.iter (fun next ->
             if not (Hashtbl.mem distance next) then begin
               Hashtbl.add distance next (d + 1);
               Queue.push next queue
             end)
    done;
    Printf.printf "%d %d\n" (Hashtbl.length distance) (Hashtbl.fold (fun _ -> max) distance 0)
  done
