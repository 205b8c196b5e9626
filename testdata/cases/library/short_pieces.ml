(* Short strings are copied as whole words. Each length is tried at each distance from the end of
   the storage, and the block that comes after that storage must not change. *)
let piece n = String.init n (fun i -> Char.chr (97 + i))

let () =
  let all = Buffer.create 16 in
  for used = 0 to 33 do
    for length = 0 to 18 do
      let filler = String.make used '-' and added = piece length in
      let b = Buffer.create 32 in
      let neighbour = String.make 16 '=' in
      Buffer.add_string b filler;
      Buffer.add_string b added;
      assert (Buffer.contents b = filler ^ added && neighbour = "================");
      Buffer.add_buffer all b
    done
  done;
  print_endline (Digest.to_hex (Digest.string (Buffer.contents all)))

(* Nothing that lies after a string gets into a buffer, where equality would see it. *)
let () =
  let filled s = let b = Buffer.create 32 in Buffer.add_string b s; b in
  List.iter
    (fun length ->
      let s = piece length in
      let after_s = Sys.opaque_identity (String.make 30 'x') in
      let t = piece length in
      let after_t = Sys.opaque_identity (ref length) in
      let b = filled s in
      let before = Marshal.to_string b [] in
      Buffer.clear b;
      Buffer.add_string b t;
      assert (Marshal.to_string b [] = before);
      ignore (Sys.opaque_identity (after_s, after_t)))
    [ 0; 1; 8; 9; 16 ]

(* A channel's buffer fills many times over. *)
let () =
  let path = Filename.temp_file "pieces" ".txt" in
  let oc = open_out_bin path and expected = Buffer.create 16 in
  for i = 1 to 30_000 do
    let s = piece (i * 7 mod 19) in
    output_string oc s;
    String.iter (Buffer.add_char expected) s
  done;
  close_out oc;
  print_endline (string_of_bool (Digest.file path = Digest.string (Buffer.contents expected)));
  Sys.remove path
