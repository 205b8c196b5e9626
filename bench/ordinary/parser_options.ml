(* Parses command lines, and takes apart the paths in them. *)
let parse words =
  let verbose = ref false and jobs = ref 1 and scale = ref 1. and output = ref "" and inputs = ref [] in
  let options =
    Arg.align
      [
        ("-v", Arg.Set verbose, " say more");
        ("-j", Arg.Set_int jobs, "N run N jobs");
        ("-scale", Arg.Set_float scale, "X scale by X");
        ("-o", Arg.Set_string output, "FOLDER write there");
      ]
  in
  Arg.parse_argv ~current:(ref 0) words options (fun path -> inputs := path :: !inputs) "usage: tool FILES";
  let target path = Filename.(concat !output (remove_extension (basename path) ^ ".o")) in
  let sources = List.filter (fun path -> Filename.check_suffix path ".c" && Filename.is_relative path) !inputs in
  String.concat " " (List.map (fun path -> Filename.quote (target path) ^ Filename.dirname path) sources)

let () =
  let total = ref 0 in
  for i = 1 to 120_000 do
    let jobs = if i mod 50 = 0 then "many" else string_of_int i in
    let words = [| "tool"; "-v"; "-j"; jobs; "src/lib/a.c"; "-scale"; "1.5"; "-o"; "build"; "b.c"; "/usr/c.h" |] in
    total := !total + String.length (try parse words with Arg.Bad message -> message)
  done;
  Printf.printf "%d\n" !total
