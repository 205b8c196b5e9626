(* As under ocamlopt, a file's empty literals are one string. Others are apart, as under ocamlc. *)
let print_all items =
  let separator = ref "" in
  items |> List.iter (fun item ->
    print_string (!separator ^ item);
    if !separator == "" then separator := ", ");
  print_newline ()

let () =
  print_all [ "a"; "b"; "c" ];
  Printf.printf "%b %b\n" (String.sub "a" 0 0 == "") ("a" == "a")
