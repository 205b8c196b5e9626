let show name = print_endline (input_line (open_in name))

let () =
  List.iter show [ "one.txt"; "renamed"; "own"; "../../data/three.dat" ];
  exit (Sys.command "../../bin/main.exe hello")
