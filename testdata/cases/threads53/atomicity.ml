let together count work = List.iter Domain.join (List.init count (fun i -> Domain.spawn (fun () -> work i)))

(* Two domains spin for each other, with no call that would let one give way. *)
let () =
  let turn = Atomic.make 0 in
  together 2 (fun me ->
      for _ = 1 to 5 do
        while Atomic.get turn land 1 <> me do () done;
        Atomic.incr turn
      done);
  Printf.printf "%d\n" (Atomic.get turn)

let () =
  let added = Atomic.make 0 and locked = ref 0 and lock = Mutex.create () in
  let slowly_add n = let before = !locked in for _ = 1 to 3 do ignore (Sys.opaque_identity n) done; locked := before + n in
  together 3 (fun _ ->
      for _ = 1 to 20_000 do
        ignore (Atomic.fetch_and_add added 2);
        Mutex.lock lock;
        slowly_add 1;
        Mutex.unlock lock
      done);
  Printf.printf "%d %d\n" (Atomic.get added) !locked

(* A suspension that another domain is forcing is undefined, and keeps that domain's result. *)
let () =
  let has_started = Atomic.make false and may_end = Atomic.make false in
  let spin flag = while not (Atomic.get flag) do Domain.cpu_relax () done in
  let shared = lazy (Atomic.set has_started true; spin may_end; 42) in
  let forcer = Domain.spawn (fun () -> Lazy.force shared) in
  spin has_started;
  (try ignore (Lazy.force shared) with Lazy.Undefined -> print_endline "undefined");
  Atomic.set may_end true;
  let result = Domain.join forcer in
  Printf.printf "%d %d\n" result (Lazy.force shared)
