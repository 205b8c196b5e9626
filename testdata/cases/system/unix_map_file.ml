(* Mapped files: sizes, errors, and the moments at which a shared mapping reaches its file. *)
open Bigarray

let path = Filename.temp_file "map" ".data"
let write_file text = let oc = open_out_bin path in output_string oc text; close_out oc

let show_file label =
  let ic = open_in_bin path in
  Printf.printf "%s: %S\n" label (really_input_string ic (in_channel_length ic));
  close_in ic

let with_file flags use =
  let fd = Unix.openfile path flags 0 in
  Fun.protect (fun () -> use fd) ~finally:(fun () -> Unix.close fd)

let try_mapping ?(flags = [ Unix.O_RDWR ]) ?pos layout shared dims =
  write_file "0123456789ab";
  with_file flags (fun fd ->
    match Unix.map_file fd ?pos int16_unsigned layout shared dims with
    | a ->
      Array.iter (Printf.printf "%d ") (Genarray.dims a);
      Printf.printf "of %d bytes, at %d, hash %d\n" (Unix.fstat fd).st_size (Unix.lseek fd 0 SEEK_CUR) (Hashtbl.hash a)
    | exception e -> print_endline (Printexc.to_string e))

let () =
  [ false; true ] |> List.iter (fun shared ->
    List.iter (try_mapping c_layout shared) [ [| -1; 2 |]; [| 2; -1 |]; [| -2 |]; [| -1; 4 |]; [||]; Array.make 17 1 ];
    try_mapping fortran_layout shared [| 2; -1 |];
    List.iter (fun pos -> try_mapping ~pos c_layout shared [| -1 |]) [ 1L; 2L; 12L; 20L ];
    List.iter (fun n -> try_mapping ~pos:20L c_layout shared [| n |]) [ 0; 3 ];
    try_mapping ~pos:(-1L) c_layout shared [| 1 |];
    List.iter (fun n -> try_mapping ~flags:[ O_RDONLY ] c_layout shared [| n |]) [ 0; 3; 30 ];
    try_mapping ~flags:[ O_WRONLY ] c_layout shared [| 3 |])

let map ?(pos = 0) fd shared n =
  array1_of_genarray (UnixLabels.map_file fd ~pos:(Int64.of_int pos) ~kind:char ~layout:c_layout ~shared ~dims:[| n |])

let text a = String.init (Array1.dim a) (Array1.get a)

let read_start fd =
  let b = Bytes.create 4 in
  ignore (Unix.lseek fd 0 SEEK_SET);
  Bytes.sub_string b 0 (Unix.read fd b 0 4)

let () =
  Sys.remove path;
  write_file "........";
  let a = with_file [ O_RDWR ] (fun fd -> map fd true 6) in
  a.{0} <- 'a';
  show_file "opened by Stdlib";
  a.{1} <- 'b';
  Printf.printf "opened by Unix: %s\n" (with_file [ O_RDONLY ] read_start);
  with_file [ O_RDWR ] (fun fd ->
    a.{2} <- 'c';
    let copy = map fd false 4 and inner = map ~pos:2 fd true 3 and overlapping = map ~pos:4 fd true 4 in
    copy.{0} <- 'P';
    inner.{1} <- 'd';
    Printf.printf "private %s, within %c\n" (String.sub (text copy) 0 3) a.{3};
    a.{4} <- 'e';
    overlapping.{1} <- 'f';
    ignore (Unix.write_substring fd "W" 0 1);
    Unix.fsync fd;
    Printf.printf "after fsync: %s %s %s\n" (read_start fd) (text a) (text overlapping);
    a.{1} <- '1';
    a.{5} <- '5';
    Unix.ftruncate fd 2;
    Unix.ftruncate fd 8);
  show_file "shortened and grown";
  a.{0} <- 'x';
  write_file "\000ew";
  show_file "replaced";
  with_file [ O_RDWR ] (fun fd ->
    ignore (Unix.write_substring fd "n" 0 1);
    Printf.printf "mapped again: %s\n" (text (map fd true 3));
    Unix.ftruncate fd 0)

let[@inline never] map_and_drop fd = (map fd true 2).{1} <- '!'

let () =
  Sys.remove path;
  write_file "dropped";
  with_file [ O_RDWR ] (fun fd ->
    map_and_drop fd;
    Gc.full_major ();
    Printf.printf "collected: %s\n" (read_start fd));
  Sys.remove path
