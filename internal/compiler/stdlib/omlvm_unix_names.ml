open Omlvm_unix
open Omlvm_unix_socket

(* The databases in /etc *)

type database = Users | Groups | Hosts | Protocols | Services

(* Returns the fields of each line. *)
let entries name database =
  let words line =
    let uncommented = List.hd (String.split_on_char '#' line) in
    let spaced = String.map (fun c -> if c = '\t' then ' ' else c) uncommented in
    List.filter (( <> ) "") (String.split_on_char ' ' spaced)
  in
  let fields = match database with Users | Groups -> String.split_on_char ':' | _ -> words in
  let text = (check name "" (attempt "database" [| position database |] [||])).texts.(0) in
  List.map fields (String.split_on_char '\n' text)

(* [parse] gives None for a line that is no entry. *)
let look_up name database parse is_wanted =
  List.find is_wanted (List.filter_map parse (entries name database))

(* Users and groups *)

let getuid () = ask_number "getuid" [||]
let geteuid () = ask_number "geteuid" [||]
let setuid user = ask_unit "setuid" [| user |]
let getgid () = ask_number "getgid" [||]
let getegid () = ask_number "getegid" [||]
let setgid group = ask_unit "setgid" [| group |]
let getgroups () = (ask "getgroups" [||]).numbers
let setgroups groups = ask_unit "setgroups" groups

type passwd_entry = {
  pw_name : string;
  pw_passwd : string;
  pw_uid : int;
  pw_gid : int;
  pw_gecos : string;
  pw_dir : string;
  pw_shell : string;
}

type group_entry = { gr_name : string; gr_passwd : string; gr_gid : int; gr_mem : string array }

let parse_user = function
  | [ pw_name; pw_passwd; user; group; pw_gecos; pw_dir; pw_shell ] ->
    let* pw_uid = int_of_string_opt user in
    let* pw_gid = int_of_string_opt group in
    Some { pw_name; pw_passwd; pw_uid; pw_gid; pw_gecos; pw_dir; pw_shell }
  | _ -> None

let parse_group = function
  | [ gr_name; gr_passwd; group; members ] ->
    let* gr_gid = int_of_string_opt group in
    let members = if members = "" then [] else String.split_on_char ',' members in
    Some { gr_name; gr_passwd; gr_gid; gr_mem = Array.of_list members }
  | _ -> None

let getpwnam name = look_up "getpwnam" Users parse_user (fun user -> user.pw_name = name)
let getpwuid id = look_up "getpwuid" Users parse_user (fun user -> user.pw_uid = id)
let getgrnam name = look_up "getgrnam" Groups parse_group (fun group -> group.gr_name = name)
let getgrgid id = look_up "getgrgid" Groups parse_group (fun group -> group.gr_gid = id)
let getlogin () = try (getpwuid (getuid ())).pw_name with Not_found -> fail ENOENT "getlogin" ""

let initgroups user group =
  let id_if_member entry =
    if entry.gr_gid <> group && Array.mem user entry.gr_mem then Some entry.gr_gid else None
  in
  let others =
    List.filter_map id_if_member (List.filter_map parse_group (entries "initgroups" Groups))
  in
  ignore (check "initgroups" "" (attempt "setgroups" (Array.of_list (group :: others)) [||]))

(* Hosts, protocols and services *)

type host_entry = {
  h_name : string;
  h_aliases : string array;
  h_addrtype : socket_domain;
  h_addr_list : inet_addr array;
}

type protocol_entry = { p_name : string; p_aliases : string array; p_proto : int }
type service_entry = { s_name : string; s_aliases : string array; s_port : int; s_proto : string }

let gethostname () = (ask "gethostname" [||]).texts.(0)

let parse_protocol = function
  | p_name :: number :: aliases ->
    let* p_proto = int_of_string_opt number in
    Some { p_name; p_aliases = Array.of_list aliases; p_proto }
  | _ -> None

let getprotobyname name =
  look_up "getprotobyname" Protocols parse_protocol (fun p -> p.p_name = name || Array.mem name p.p_aliases)

let getprotobynumber number =
  look_up "getprotobynumber" Protocols parse_protocol (fun p -> p.p_proto = number)

let parse_service = function
  | s_name :: port_and_protocol :: aliases -> (
    match String.split_on_char '/' port_and_protocol with
    | [ port; s_proto ] ->
      let* s_port = int_of_string_opt port in
      Some { s_name; s_aliases = Array.of_list aliases; s_port; s_proto }
    | _ -> None)
  | _ -> None

let find_service name protocol is_wanted =
  look_up name Services parse_service (fun service -> service.s_proto = protocol && is_wanted service)

let getservbyname name protocol =
  find_service "getservbyname" protocol (fun s -> s.s_name = name || Array.mem name s.s_aliases)

let getservbyport port protocol = find_service "getservbyport" protocol (fun s -> s.s_port = port)

let host_entry name aliases addresses =
  { h_name = name; h_aliases = Array.of_list aliases; h_addrtype = domain_of_address (List.hd addresses);
    h_addr_list = Array.of_list addresses }

(* Returns the address, the name and the aliases on each line of /etc/hosts. *)
let known_hosts caller =
  let parse = function
    | address :: name :: aliases ->
      Option.map (fun address -> (address, name, aliases)) (parse_address address)
    | _ -> None
  in
  List.filter_map parse (entries caller Hosts)

let resolve caller call question =
  Array.to_list (check caller "" (attempt call [||] [| question |])).texts

(* Returns a host's own name, its aliases and the addresses that [is_wanted] accepts. *)
let find_host caller name is_wanted =
  let is_name other = String.lowercase_ascii other = String.lowercase_ascii name in
  let matches (address, own_name, aliases) =
    is_wanted address && List.exists is_name (own_name :: aliases)
  in
  match parse_address name with
  | Some address -> (name, [], List.filter is_wanted [ address ])
  | None -> (
    match List.filter matches (known_hosts caller) with
    | [] -> (name, [], List.filter is_wanted (resolve caller "host_addresses" name))
    | (_, own_name, aliases) :: _ as lines ->
      (own_name, aliases, List.map (fun (address, _, _) -> address) lines))

let gethostbyname name =
  match find_host "gethostbyname" name (fun address -> not (is_inet6_addr address)) with
  | _, _, [] -> raise Not_found
  | own_name, aliases, addresses -> host_entry own_name aliases addresses

let gethostbyaddr address =
  match List.find_opt (fun (known, _, _) -> known = address) (known_hosts "gethostbyaddr") with
  | Some (_, name, aliases) -> host_entry name aliases [ address ]
  | None -> (
    match resolve "gethostbyaddr" "host_names" address with
    | [] -> raise Not_found
    | name :: aliases -> host_entry name aliases [ address ])

type addr_info = {
  ai_family : socket_domain;
  ai_socktype : socket_type;
  ai_protocol : int;
  ai_addr : sockaddr;
  ai_canonname : string;
}

type getaddrinfo_option =
  | AI_FAMILY of socket_domain | AI_SOCKTYPE of socket_type | AI_PROTOCOL of int | AI_NUMERICHOST
  | AI_CANONNAME | AI_PASSIVE

let is_digits text = text <> "" && String.for_all (fun c -> '0' <= c && c <= '9') text

(* Returns the type, protocol and port of each kind of socket that the options allow and that has
   the service. *)
let transports service options =
  let transport (kind, protocol, protocol_name) =
    let allows = function
      | AI_SOCKTYPE wanted -> wanted = kind
      | AI_PROTOCOL wanted -> wanted = 0 || wanted = protocol
      | _ -> true
    in
    let* port =
      if not (List.for_all allows options) then None
      else if service = "" then Some 0
      else if is_digits service then int_of_string_opt service
      else try Some (getservbyname service protocol_name).s_port with Not_found -> None
    in
    Some (kind, protocol, port land 0xffff)
  in
  List.filter_map transport [ (SOCK_STREAM, 6, "tcp"); (SOCK_DGRAM, 17, "udp"); (SOCK_RAW, 0, "") ]

let getaddrinfo node service options =
  let is_wanted address =
    List.for_all (function AI_FAMILY domain -> domain = domain_of_address address | _ -> true) options
  in
  let own_name, _, addresses =
    if node = "" && service = "" then ("", [], [])
    else if node = "" && List.mem AI_PASSIVE options then ("", [], [ inet_addr_any; inet6_addr_any ])
    else if node = "" then ("", [], [ inet6_addr_loopback; inet_addr_loopback ])
    else if List.mem AI_NUMERICHOST options && parse_address node = None then ("", [], [])
    else find_host "getaddrinfo" node is_wanted
  in
  let transports = transports service options in
  let infos_of address =
    let info (ai_socktype, ai_protocol, port) =
      { ai_family = domain_of_address address; ai_socktype; ai_protocol; ai_addr = ADDR_INET (address, port);
        ai_canonname = "" }
    in
    List.map info transports
  in
  match List.concat_map infos_of (List.filter is_wanted addresses) with
  | first :: rest when List.mem AI_CANONNAME options -> { first with ai_canonname = own_name } :: rest
  | infos -> infos

type name_info = { ni_hostname : string; ni_service : string }
type getnameinfo_option = NI_NOFQDN | NI_NUMERICHOST | NI_NAMEREQD | NI_NUMERICSERV | NI_DGRAM

let getnameinfo address options =
  let has option = List.mem option options in
  match address with
  | ADDR_UNIX path ->
    { ni_hostname = (if has NI_NUMERICHOST then "localhost" else gethostname ()); ni_service = path }
  | ADDR_INET (address, port) ->
    let numeric_host () = if has NI_NAMEREQD then raise Not_found else string_of_inet_addr address in
    let ni_hostname =
      if has NI_NUMERICHOST then numeric_host ()
      else try (gethostbyaddr address).h_name with Not_found -> numeric_host ()
    in
    let protocol = if has NI_DGRAM then "udp" else "tcp" in
    let ni_service =
      if has NI_NUMERICSERV then string_of_int port
      else try (getservbyport port protocol).s_name with Not_found -> string_of_int port
    in
    { ni_hostname; ni_service }
