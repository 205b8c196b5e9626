open Unix

let echo fd =
  let ic = in_channel_of_descr fd and oc = out_channel_of_descr fd in
  try while true do output_string oc (String.uppercase_ascii (input_line ic) ^ "\n"); flush oc done
  with End_of_file -> close fd

let listener = socket PF_INET SOCK_STREAM 0

let () =
  bind listener (ADDR_INET (inet_addr_loopback, 0));
  listen listener 5;
  ignore (Thread.create (fun () -> while true do ignore (Thread.create echo (fst (accept listener))) done) ())

let answers = Array.make 3 ""

let client i =
  let ic, oc = open_connection (getsockname listener) in
  for round = 1 to 2 do
    Printf.fprintf oc "client %d round %d\n%!" i round;
    answers.(i) <- answers.(i) ^ input_line ic ^ ";"
  done;
  shutdown_connection ic;
  close_in ic

let () =
  List.iter Thread.join (List.init 3 (Thread.create client));
  Array.iter print_endline answers

(* A reader sees the end of a socket that is shut down and closed under it. *)
let () =
  let a, _ = socketpair PF_UNIX SOCK_STREAM 0 in
  let reader = Thread.create (fun () -> Printf.printf "read %d\n" (read a (Bytes.create 1) 0 1)) () in
  Thread.delay 0.02;
  shutdown a SHUTDOWN_ALL;
  close a;
  Thread.join reader

(* One send takes all of its bytes, though the socket fills. *)
let () =
  let a, b = socketpair PF_UNIX SOCK_STREAM 0 and size = 65536 and sent = ref 0 in
  setsockopt_int a SO_SNDBUF 4096;
  let sender = Thread.create (fun () -> sent := send a (Bytes.create size) 0 size []) () in
  ignore (really_input_string (in_channel_of_descr b) size);
  Thread.join sender;
  Printf.printf "sent %d\n" !sent;
  setsockopt_float a SO_RCVTIMEO 0.005;
  try ignore (recv a (Bytes.create 1) 0 1 []) with Unix_error (EAGAIN, _, _) -> print_endline "timed out"
