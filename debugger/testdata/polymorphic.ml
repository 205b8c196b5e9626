type suit = Clubs | Hearts
type point = { x : int; flag : bool }

let keep v =
  v
let rec last = function
  | [ only ] -> only
  | _ :: rest -> last rest
  | [] -> raise Not_found
let apply f v = f v
let pair a b =
  (a, b)
let labelled ~first ~second =
  ignore first; second
let optional ?(fallback = []) items =
  fallback @ items

let each items =
  List.iter (fun item ->
    ignore item) items

let holder v =
  print_string "";
  fun () ->
    ignore v

let rec nest : 'a. int -> 'a -> unit = fun n v ->
  if n = 0 then
    ignore v
  else nest (n - 1) (v, n = 1)

module Chars = Map.Make (Char)
let visit key data =
  ignore (key, data)
let tag = function `Known -> () | other ->
  ignore other

type poly = { run : 'a. 'a -> unit }
let field = { run = fun v ->
  ignore v }

let () =
  ignore (keep Hearts);
  ignore (apply keep { x = 1; flag = true });
  ignore (List.map keep [ 'a' ]);
  ignore (keep keep true);
  ignore (last [ Clubs; Clubs; Hearts ]);
  let with_suit = pair Hearts in
  ignore (with_suit 'c');
  let later = labelled ~second:'s' in
  ignore (later ~first:Clubs);
  ignore (optional [ true ]);
  each [ Hearts ];
  each [ true ];
  let first = holder Hearts and second = holder 'h' in
  first ();
  second ();
  nest 2 Clubs;
  let table = Hashtbl.create 1 in
  Hashtbl.add table Hearts true;
  Hashtbl.iter visit table;
  Chars.iter visit (Chars.singleton 'k' Clubs);
  Seq.iter ignore (Seq.map keep (List.to_seq [ Some Hearts ]));
  tag (`Other Hearts);
  field.run Hearts;
  field.run false
