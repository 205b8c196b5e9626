(* Where OCaml 5 writes or reads messages differently from OCaml 4. *)

let show v = String.iter (fun c -> Printf.printf "%02x" (Char.code c)) v; print_newline ()

let () =
  show (Marshal.to_string (Array.make 8 0) []);
  List.iter
    (fun n -> show (Marshal.to_string Bigarray.(Array1.of_array nativeint c_layout [| n |]) []))
    [ 0x7fff_ffffn; -0x8000_0000n; 0x8000_0000n ];
  let half = Marshal.to_string Bigarray.(Array1.of_array float16 c_layout [| 1.5 |]) [] in
  show half;
  let back : (float, Bigarray.float16_elt, Bigarray.c_layout) Bigarray.Array1.t = Marshal.from_string half 0 in
  Printf.printf "%g\n" back.{0};
  let message = Marshal.to_bytes 1 [] in
  let prefix = Bytes.sub message 0 Marshal.header_size in
  Printf.printf "%d %d\n" Marshal.header_size (Marshal.data_size prefix 0);
  Bytes.set message 20 '\x1f';
  (try Marshal.from_bytes message 0 with Failure reason -> print_endline reason);
  let path = Filename.temp_file "marshal" ".data" in
  Out_channel.with_open_bin path (fun oc -> output_value oc (Array.make 8 1));
  show (In_channel.with_open_bin path In_channel.input_all);
  Sys.remove path
