(* The first part has what the others share. *)

include Omlvm_unix
include Omlvm_unix_file
include Omlvm_unix_process
include Omlvm_unix_time
include Omlvm_unix_socket
include Omlvm_unix_names
include Omlvm_unix_terminal
