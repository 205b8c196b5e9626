(* Sockets, on the loopback interface and in a temporary folder. *)
open Unix

let show name f = Printf.printf "%s: %s\n%!" name (try f () with e -> Printexc.to_string e)
let ok () = "ok"
let receive ?(flags = []) fd = let b = Bytes.create 100 in Bytes.sub_string b 0 (recv fd b 0 100 flags)
let say fd text = ignore (send_substring fd text 0 (String.length text) [])
let text_of = function ADDR_UNIX path -> String.escaped path | ADDR_INET (a, port) -> string_of_inet_addr a ^ " " ^ string_of_int port
let bound kind = let fd = socket PF_INET kind 0 in bind fd (ADDR_INET (inet_addr_loopback, 0)); fd

let () =
  List.iter
    (fun text -> show text (fun () -> string_of_inet_addr (inet_addr_of_string text)))
    [ "127.0.0.1"; "127.1"; "256.0.0.1"; "01.2.3.4"; "::"; "0:0:0:0:0:0:0:1"; "::ffff:127.0.0.1"; "A:0:0:b:0:0:0:c"; "::1%lo"; "" ];
  let server = bound SOCK_STREAM in
  let address = getsockname server in
  show "refused" (fun () -> ignore (open_connection address); "connected");
  show "refused later" (fun () ->
      let fd = socket PF_INET SOCK_STREAM 0 in
      set_nonblock fd;
      (try connect fd address with Unix_error (EINPROGRESS, _, _) -> print_string "(in progress) ");
      ignore (select [] [ fd ] [] 5.);
      let first = getsockopt_error fd in
      Printf.sprintf "%b %b" (first = Some ECONNREFUSED) (getsockopt_error fd = None));
  show "not listening" (fun () -> ignore (accept server); "accepted");
  listen server 5;
  show "in use" (fun () -> ok (bind (socket PF_INET SOCK_STREAM 0) address));
  show "read a listener" (fun () -> string_of_int (read server (Bytes.create 1) 0 1));
  set_nonblock server;
  show "nobody yet" (fun () -> ignore (accept server); "accepted");
  clear_nonblock server;
  let ic, oc = open_connection address in
  let client = descr_of_in_channel ic and peer, from = accept server in
  show "names" (fun () -> Printf.sprintf "%b %b" (from = getsockname client) (getpeername client = address));
  show "connected twice" (fun () -> ok (connect client address));
  output_string oc "request";
  flush oc;
  show "peek" (fun () -> receive ~flags:[ MSG_PEEK ] peer);
  show "receive" (fun () -> receive peer);
  say peer "answer\n";
  show "channel" (fun () -> input_line ic);
  show "options" (fun () ->
      setsockopt peer TCP_NODELAY true;
      let before = getsockopt_optint peer SO_LINGER in
      setsockopt_optint peer SO_LINGER (Some 3);
      setsockopt_int peer SO_RCVLOWAT 2;
      setsockopt_float peer SO_SNDTIMEO 1.5;
      Printf.sprintf "%b %b %b %b %b %d %d %g" (getsockopt peer TCP_NODELAY) (getsockopt peer SO_KEEPALIVE)
        (getsockopt server SO_ACCEPTCONN) (before = None) (getsockopt_optint peer SO_LINGER = Some 3)
        (getsockopt_int peer SO_RCVLOWAT) (getsockopt_int peer SO_TYPE) (getsockopt_float peer SO_SNDTIMEO));
  setsockopt_float peer SO_RCVTIMEO 0.01;
  show "timeout" (fun () -> receive peer);
  setsockopt_float peer SO_RCVTIMEO 0.;
  shutdown_connection ic;
  show "shut down" (fun () -> receive peer);
  let a = bound SOCK_DGRAM and b = bound SOCK_DGRAM in
  show "datagrams" (fun () ->
      List.iter (fun text -> ignore (sendto_substring a text 0 (String.length text) [] (getsockname b))) [ "longer"; "" ];
      let buffer = Bytes.make 5 '.' in
      let n, from = recvfrom b buffer 1 3 [] in
      Printf.sprintf "%d %s %b [%s]" n (Bytes.to_string buffer) (from = getsockname a) (receive b));
  show "datagram channel" (fun () -> ignore (in_channel_of_descr a); "made");
  show "no peer" (fun () -> text_of (getpeername a));
  show "no receiver" (fun () -> ok (say a "x"));
  show "bad range" (fun () -> string_of_int (recv a (Bytes.create 1) 1 1 []));
  let exit, _ = pipe () in
  show "not a socket" (fun () -> ok (listen exit 1));
  show "nor an option" (fun () -> string_of_int (getsockopt_int exit SO_TYPE));
  show "pair" (fun () ->
      let a, b = socketpair PF_UNIX SOCK_SEQPACKET 0 in
      say a "one";
      say a "two";
      receive b ^ " [" ^ text_of (getsockname a) ^ "]");
  show "path" (fun () ->
      let path = Filename.temp_file "unix" "" in
      unlink path;
      let server = socket PF_UNIX SOCK_STREAM 0 and client = socket PF_UNIX SOCK_STREAM 0 in
      bind server (ADDR_UNIX path);
      listen server 1;
      connect client (ADDR_UNIX path);
      let kind = (stat path).st_kind in
      unlink path;
      let peer, from = accept server in
      say client "local";
      Printf.sprintf "%s [%s] %b %b" (receive peer) (text_of from) (kind = S_SOCK) (getsockname server = ADDR_UNIX path));
  show "long path" (fun () -> ok (bind (socket PF_UNIX SOCK_STREAM 0) (ADDR_UNIX (String.make 108 '/'))));
  show "zero in a path" (fun () -> ok (bind (socket PF_UNIX SOCK_STREAM 0) (ADDR_UNIX "a\000b")));
  show "localhost" (fun () -> string_of_inet_addr (gethostbyname "localhost").h_addr_list.(0));
  let infos node service options =
    let describe i = Printf.sprintf "%s/%d/%s" (text_of i.ai_addr) i.ai_protocol i.ai_canonname in
    show "getaddrinfo" (fun () -> String.concat ", " (List.map describe (getaddrinfo node service options)))
  in
  infos "127.0.0.1" "80" [];
  infos "127.0.0.1" "" [ AI_SOCKTYPE SOCK_DGRAM; AI_CANONNAME ];
  infos "" "8080" [ AI_PASSIVE; AI_FAMILY PF_INET; AI_PROTOCOL 6 ];
  infos "" "8080" [ AI_FAMILY PF_INET6; AI_SOCKTYPE SOCK_STREAM ];
  infos "localhost" "80" [ AI_NUMERICHOST ];
  infos "127.0.0.1" "no-such-service" [];
  infos "" "" [];
  show "getnameinfo" (fun () ->
      let info = getnameinfo (ADDR_INET (inet_addr_loopback, 80)) [ NI_NUMERICHOST; NI_NUMERICSERV ] in
      info.ni_hostname ^ " " ^ info.ni_service);
  show "no protocol" (fun () -> (getprotobyname "no-such-protocol").p_name)
