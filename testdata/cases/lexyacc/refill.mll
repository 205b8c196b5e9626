(* A refill handler decides when the lexer goes on. *)
{ type step = Done of string | Wait of (unit -> step) }

refill { fun continue lexbuf -> Wait (fun () -> continue lexbuf) }

rule pair suffix = parse
  | (['a'-'z']+ as key) '=' (['0'-'9']+ as value) ';' { Done (key ^ " is " ^ value ^ suffix) }
  | eof { Done "end" }

{
let chunks = ref [ "ab"; "c=1"; "2;d"; "=3;" ]

let read buffer _ =
  match !chunks with
  | [] -> 0
  | chunk :: rest ->
    chunks := rest;
    Bytes.blit_string chunk 0 buffer 0 (String.length chunk);
    String.length chunk

let rec finish = function
  | Done text -> print_endline text
  | Wait continue -> print_string "wait, "; finish (continue ())

let lexbuf = Lexing.from_function read
let () = for _ = 1 to 3 do finish (pair "." lexbuf) done
}
