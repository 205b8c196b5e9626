open Omlvm_unix
open Omlvm_unix_file

(* Internet addresses *)

type inet_addr = string (* of 4 or 16 bytes *)

let parse_address text =
  let reply = attempt "parse_address" [||] [| text |] in
  if reply.code = 0 then Some reply.texts.(0) else None

let inet_addr_of_string text =
  match parse_address text with Some address -> address | None -> failwith "inet_addr_of_string"

let string_of_inet_addr address =
  (check "string_of_inet_addr" "" (attempt "format_address" [||] [| address |])).texts.(0)

let inet_addr_any = "\000\000\000\000"
let inet_addr_loopback = "\127\000\000\001"
let inet6_addr_any = String.make 16 '\000'
let inet6_addr_loopback = String.make 15 '\000' ^ "\001"
let is_inet6_addr address = String.length address = 16

(* Sockets *)

type socket_domain = PF_UNIX | PF_INET | PF_INET6
type socket_type = SOCK_STREAM | SOCK_DGRAM | SOCK_RAW | SOCK_SEQPACKET
type sockaddr = ADDR_UNIX of string | ADDR_INET of inet_addr * int

let domain_of_address address = if is_inet6_addr address then PF_INET6 else PF_INET

let domain_of_sockaddr =
  function ADDR_UNIX _ -> PF_UNIX | ADDR_INET (address, _) -> domain_of_address address

(* The host takes an address as a number and a text. *)
let number_of_address = function ADDR_UNIX _ -> -1 | ADDR_INET (_, port) -> port land 0xffff
let text_of_address = function ADDR_UNIX text | ADDR_INET (text, _) -> text

(* An address comes last among a reply's numbers. *)
let address_in { numbers; texts; _ } =
  let port = numbers.(Array.length numbers - 1) in
  if port < 0 then ADDR_UNIX texts.(0) else ADDR_INET (texts.(0), port)

(* A zero byte may only start a name, which makes it abstract. *)
let check_address = function
  | ADDR_UNIX path when has_nul path && path.[0] <> '\000' -> fail ENOENT "" path
  | _ -> ()

let use_address name fd address =
  check_address address;
  let reply = attempt name [| fd; number_of_address address |] [| text_of_address address |] in
  if reply.code = code_of_error ENAMETOOLONG then fail ENAMETOOLONG "" (text_of_address address);
  ignore (check name "" reply)

let socket ?(cloexec = false) (domain : socket_domain) (kind : socket_type) protocol =
  ask_number "socket" [| position domain; position kind; protocol; bit cloexec |]

let socketpair ?(cloexec = false) (domain : socket_domain) (kind : socket_type) protocol =
  let { numbers =
    ends; _ } = ask "socketpair" [| position domain; position kind; protocol; bit cloexec |]
  in
  (ends.(0), ends.(1))

let accept ?(cloexec = false) fd =
  let reply = ask "accept" [| fd; bit cloexec |] in
  (reply.numbers.(0), address_in reply)

let bind fd address = use_address "bind" fd address
let connect fd address = use_address "connect" fd address
let listen fd backlog = ask_unit "listen" [| fd; backlog |]

type shutdown_command = SHUTDOWN_RECEIVE | SHUTDOWN_SEND | SHUTDOWN_ALL

let shutdown fd (command : shutdown_command) = ask_unit "shutdown" [| fd; position command |]
let getsockname fd = address_in (ask "getsockname" [| fd |])
let getpeername fd = address_in (ask "getpeername" [| fd |])

type msg_flag = MSG_OOB | MSG_DONTROUTE | MSG_PEEK

let recv fd buffer pos len (flags : msg_flag list) =
  (transfer "recv" "receive" [| fd; set_of flags |] [||] buffer pos len).numbers.(0)

let recvfrom fd buffer pos len (flags : msg_flag list) =
  let reply = transfer "recvfrom" "receive" [| fd; set_of flags |] [||] buffer pos len in
  (reply.numbers.(0), address_in reply)

let send fd buffer pos len (flags : msg_flag list) =
  emit "send" "send" [| fd; set_of flags |] [||] buffer pos len

let sendto fd buffer pos len (flags : msg_flag list) address =
  check_address address;
  let numbers = [| fd; set_of flags; number_of_address address |] in
  emit "sendto" "send" numbers [| text_of_address address |] buffer pos len

let send_substring fd text pos len flags = send fd (Bytes.unsafe_of_string text) pos len flags

let sendto_substring fd text pos len flags address =
  sendto fd (Bytes.unsafe_of_string text) pos len flags address

let open_connection address =
  let fd = socket ~cloexec:true (domain_of_sockaddr address) SOCK_STREAM 0 in
  match connect fd address with
  | () -> (in_channel_of_descr fd, out_channel_of_descr fd)
  | exception failure ->
    close_quietly fd;
    raise failure

let shutdown_connection ic = shutdown (descr_of_in_channel ic) SHUTDOWN_SEND
let establish_server _ _ = not_implemented "establish_server"

(* Options of sockets *)

type socket_bool_option =
  | SO_DEBUG | SO_BROADCAST | SO_REUSEADDR | SO_KEEPALIVE | SO_DONTROUTE | SO_OOBINLINE
  | SO_ACCEPTCONN | TCP_NODELAY | IPV6_ONLY | SO_REUSEPORT

type socket_int_option = SO_SNDBUF | SO_RCVBUF | SO_ERROR | SO_TYPE | SO_RCVLOWAT | SO_SNDLOWAT

type socket_optint_option = SO_LINGER
type socket_float_option = SO_RCVTIMEO | SO_SNDTIMEO

(* The host numbers all options in one sequence. *)
let bool_option (option : socket_bool_option) = position option
let int_option (option : socket_int_option) = bool_option SO_REUSEPORT + 1 + position option
let optint_option SO_LINGER = int_option SO_SNDLOWAT + 1
let float_option (option : socket_float_option) = optint_option SO_LINGER + 1 + position option
let error_option = float_option SO_SNDTIMEO + 1

let get_option name fd option =
  (check name "" (attempt "getsockopt" [| fd; option |] [||])).numbers.(0)

let set_option name fd option value =
  ignore (check name "" (attempt "setsockopt" [| fd; option; value |] [||]))

let getsockopt fd option = get_option "getsockopt" fd (bool_option option) <> 0
let setsockopt fd option on = set_option "setsockopt" fd (bool_option option) (bit on)
let getsockopt_int fd option = get_option "getsockopt_int" fd (int_option option)
let setsockopt_int fd option value = set_option "setsockopt_int" fd (int_option option) value

let getsockopt_optint fd option =
  let value = get_option "getsockopt_optint" fd (optint_option option) in
  if value < 0 then None else Some value

let setsockopt_optint fd option value =
  set_option "setsockopt_optint" fd (optint_option option) (Option.value value ~default:(-1))

let getsockopt_float fd option = seconds (get_option "getsockopt_float" fd (float_option option))

let setsockopt_float fd option value =
  set_option "setsockopt_float" fd (float_option option) (nanoseconds value)

let getsockopt_error fd =
  let code = get_option "getsockopt_error" fd error_option in
  if code = 0 then None else Some (error_of_code code)
