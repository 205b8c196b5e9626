(* Longest and shortest matches, names, eof, positions, and input that comes a byte at a time. *)
{
let option = function Some s -> s | None -> "-"
let brace = '}' (* not the end of the header: } *)
}

let digit = ['0'-'9']
let letter = ['a'-'z']
let consonant = letter # ['a' 'e' 'i' 'o' 'u']

rule token depth = parse
  | ' '+ { token depth lexbuf }
  | '\n' { Lexing.new_line lexbuf; token depth lexbuf }
  | "if" { "keyword" }
  | consonant+ as word { "consonants " ^ word }
  | letter+ as word { "word " ^ word }
  | (letter+ as key) '=' (digit+ as value)? ('!' as mark)?
      { Printf.sprintf "pair %s %s %b" key (option value) (mark = Some '!') }
  | (digit+ as whole) ('.' (digit+ as part) | '/' (digit+ as part)) { "number " ^ whole ^ " " ^ part }
  | digit+ { "int " ^ Lexing.lexeme lexbuf }
  | '<' (_ as first) ([^ '>']* as rest) '>' { Printf.sprintf "tag %c %s" first rest }
  | '#' (digit as last)+ { Printf.sprintf "last %c" last }
  | '%' ((letter as x) letter as x) { "outer " ^ x }
  | '@' ' '* ([^ '\n']* as rest) { "rest " ^ rest }
  | "{{" { "quoted " ^ quoted lexbuf ^ String.make depth brace }
  | ('$' as last) eof | '$' { if last = None then "dollar" else "final dollar" }
  | eof { raise End_of_file }

and quoted = shortest
  | (_* as text) "}}" { text }

{
let tokens lexbuf =
  try
    while true do
      let text = token 2 lexbuf in
      let p = Lexing.lexeme_start_p lexbuf in
      Printf.printf "%s at %d:%d to %d\n" text p.pos_lnum (p.pos_cnum - p.pos_bol) (Lexing.lexeme_end lexbuf)
    done
  with e -> print_endline (Printexc.to_string e)

let trickle text =
  let next = ref 0 in
  let read buffer _ =
    let count = min 1 (String.length text - !next) in
    Bytes.blit_string text !next buffer 0 count;
    next := !next + count;
    count
  in
  (next, Lexing.from_function read)

let text = "if iffy psst a=1! bc= 12.5 3/4\n 7 <abc> #123 %ab {{a}b}} {{}} @  the rest\n$ $"
let () = tokens (Lexing.from_string text)
let () = tokens (snd (trickle text))
let () = tokens (Lexing.from_string ~with_positions:false "ab\n12.x")

(* The buffer is moved while the ends of names are known. *)
let () = tokens (snd (trickle (String.make 1020 ' ' ^ "abcdef=123456!")))

(* A token that cannot go on is returned without waiting for more input. *)
let () =
  let read, lexbuf = trickle "<ab>12" in
  let text = token 0 lexbuf in
  Printf.printf "%s after %d bytes\n" text !read
}
