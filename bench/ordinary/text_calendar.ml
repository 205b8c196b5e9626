(* packages: unix threads.posix *)
(* Turns time stamps into dates in a few threads, which share a table under a lock. *)
let lock = Mutex.create () and days = Hashtbl.create 64

let tally first =
  for i = first to first + 119_999 do
    let t = Unix.gmtime (1e9 +. (float i *. 977.)) in
    let date = Printf.sprintf "%04d-%02d-%02d" (t.tm_year + 1900) (t.tm_mon + 1) t.tm_mday in
    Mutex.lock lock;
    Hashtbl.replace days date (t.tm_wday + Option.value (Hashtbl.find_opt days date) ~default:0);
    Mutex.unlock lock
  done

let () =
  List.init 4 (fun n -> Thread.create tally (n * 120_000)) |> List.iter Thread.join;
  let line = Printf.sprintf "%d %d\n" (Hashtbl.length days) (Pervasives.abs (Hashtbl.fold (fun _ -> ( + )) days 0)) in
  ignore (UnixLabels.write_substring Unix.stdout ~buf:line ~pos:0 ~len:(String.length line))
