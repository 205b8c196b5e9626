(* Bigarrays of bytes go to and come from channels, in more than one chunk. *)
open Bigarray

let refused f = try ignore (f ()) with Invalid_argument name -> print_endline name
let size = 66_000

let () =
  let path = Filename.temp_file ~temp_dir:"." "bytes" "" in
  let written = Array1.init int8_unsigned c_layout size (fun i -> i mod 251) in
  Out_channel.with_open_bin path (fun oc ->
      Out_channel.output_bigarray oc written 1 (size - 1);
      refused (fun () -> Out_channel.output_bigarray oc written 1 size));
  let read = Array1.create char c_layout size in
  In_channel.with_open_bin path (fun ic ->
      refused (fun () -> In_channel.input_bigarray ic read (-1) 1);
      refused (fun () -> In_channel.really_input_bigarray ic read 0 (size + 1));
      Printf.printf "%d\n" (In_channel.input_bigarray ic read 1 3);
      Printf.printf "%b\n" (In_channel.really_input_bigarray ic read 4 (size - 5) = Some ());
      Printf.printf "%b\n" (In_channel.really_input_bigarray ic read 0 2 = Some ());
      Printf.printf "%d\n" (In_channel.input_bigarray ic read 0 1));
  List.iter (fun i -> Printf.printf "%C\n" read.{i}) [ 0; 1; 4; 65_536; 65_540; size - 2 ];
  Sys.remove path
