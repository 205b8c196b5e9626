(* packages: unix threads.posix *)
(* Counts words in a pipeline of threads: one writes lines to a pipe, one reads them in batches, a few
   count them, and the main thread merges the counts. *)
let words = [| "the"; "quick"; "brown"; "fox"; "jumps"; "over"; "a"; "lazy"; "dog"; "again"; "and" |]
let workers = 3

let write_lines oc =
  let seed = ref 1 in
  for _ = 1 to 150_000 do
    for _ = 1 to 8 do
      seed := ((!seed * 1103515245) + 12345) land 0x3fff_ffff;
      output_string oc words.((!seed lsr 8) mod Array.length words);
      output_string oc (string_of_int ((!seed lsr 20) mod 50));
      output_char oc ' '
    done;
    output_char oc '\n'
  done;
  close_out oc

(* A queue of batches, which holds only so many. An empty batch tells a worker to stop. *)
let batches = Queue.create ()
let room = Semaphore.Counting.make 8
let lock = Mutex.create ()
let not_empty = Condition.create ()

let put batch =
  Semaphore.Counting.acquire room;
  Mutex.lock lock;
  Queue.add batch batches;
  Condition.signal not_empty;
  Mutex.unlock lock

let take () =
  Mutex.lock lock;
  while Queue.is_empty batches do Condition.wait not_empty lock done;
  let batch = Queue.take batches in
  Mutex.unlock lock;
  Semaphore.Counting.release room;
  batch

let read_batches ic =
  let rec read batch size =
    if size = 100 then (put batch; read [] 0)
    else
      match input_line ic with
      | line -> read (line :: batch) (size + 1)
      | exception End_of_file -> if batch <> [] then put batch
  in
  read [] 0;
  for _ = 1 to workers do put [] done

let add table word n = Hashtbl.replace table word (n + Option.value (Hashtbl.find_opt table word) ~default:0)

let count results =
  let table = Hashtbl.create 64 in
  let count_line line = List.iter (fun word -> if word <> "" then add table word 1) (String.split_on_char ' ' line) in
  let rec work () = match take () with [] -> () | batch -> List.iter count_line batch; work () in
  work ();
  Event.sync (Event.send results table)

let () =
  let exit, entrance = Unix.pipe () and results = Event.new_channel () and total = Hashtbl.create 64 in
  let writer = Thread.create write_lines (Unix.out_channel_of_descr entrance) in
  let reader = Thread.create read_batches (Unix.in_channel_of_descr exit) in
  let counters = List.init workers (fun _ -> Thread.create count results) in
  for _ = 1 to workers do Hashtbl.iter (add total) (Event.sync (Event.receive results)) done;
  List.iter Thread.join (writer :: reader :: counters);
  let ranked = List.sort (fun a b -> compare b a) (Hashtbl.fold (fun word n all -> (n, word) :: all) total []) in
  Printf.printf "%d words\n" (List.length ranked);
  List.iteri (fun i (n, word) -> if i < 5 then Printf.printf "%s %d\n" word n) ranked
