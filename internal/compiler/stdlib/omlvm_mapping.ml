(* A write to a bigarray is a plain store, so nothing records it. Instead a shared mapping has a
   second copy, of what the file last held, and the changes are the bytes that differ from it.
   Only those bytes are written back. So they do not undo what was written to other bytes
   meanwhile, through a descriptor or through a mapping that overlaps this one. *)

type identity = int * int

type file = {
  identity : identity;
  read : int -> bytes -> int -> int -> int;
  write : int -> bytes -> int -> int -> unit;
  close : unit -> unit;
}

type mapping = {
  file : file;
  position : int;
  data : bytes Weak.t;  (* one cell, so that a mapping dies with its last bigarray *)
  saved : bytes;
}

let mappings : mapping list ref = ref []
let in_use () = !mappings <> []
let chunk_size = 65536

let copy file position size =
  let data = Bytes.create size in
  ignore (file.read position data 0 size);
  data

(* Merges the changes in one chunk with what the file holds now. If the file has been shortened,
   the changes past its end are dropped, as they are from a true mapping. *)
let write_chunk m data start length =
  let chunk = Bytes.create length in
  let present = m.file.read (m.position + start) chunk 0 length in
  for i = 0 to present - 1 do
    let c = Bytes.get data (start + i) in
    if c <> Bytes.get m.saved (start + i) then Bytes.set chunk i c
  done;
  m.file.write (m.position + start) chunk 0 present;
  Bytes.blit data start m.saved start length

let write_changes m data =
  if not (Bytes.equal data m.saved) then
    for chunk = 0 to (Bytes.length data - 1) / chunk_size do
      let start = chunk * chunk_size in
      let length = Int.min chunk_size (Bytes.length data - start) in
      let changed = not (Bytes.equal (Bytes.sub data start length) (Bytes.sub m.saved start length)) in
      if changed then write_chunk m data start length
    done

let read_again m data =
  let size = Bytes.length data in
  let present = m.file.read m.position data 0 size in
  Bytes.fill data present (size - present) '\000';
  Bytes.blit data 0 m.saved 0 size

(* Applies [f] to the chosen mappings and their data, the oldest first. *)
let for_each chosen f =
  let visit m = if chosen m then Option.iter (f m) (Weak.get m.data 0) in
  List.iter visit (List.rev !mappings)

let is_of identity m = m.file.identity = identity
let write_back identity = for_each (is_of identity) write_changes
let write_back_all () = for_each (fun _ -> true) write_changes

let synchronise identity =
  write_back identity;
  for_each (is_of identity) read_again

let release m data =
  Weak.set m.data 0 None;
  mappings := List.filter (fun other -> other != m) !mappings;
  Fun.protect (fun () -> write_changes m data) ~finally:m.file.close

let hooks_are_set = ref false

(* The action at exit goes last, since the program's own may still write to a mapping. *)
let set_hooks identify =
  let open Omlvm_hooks in
  hooks_are_set := true;
  exit_actions.current <- exit_actions.current @ [ write_back_all ];
  before_open.current <- (fun path -> if in_use () then Option.iter write_back (identify path))

let add file position size =
  let data = copy file position size in
  let m = { file; position; data = Weak.create 1; saved = Bytes.copy data } in
  Weak.set m.data 0 (Some data);
  mappings := m :: !mappings;
  Gc.finalise (release m) data;
  data

(* A part that lies within another mapping uses that one's data, so each sees the other's writes. *)
let share ~identify file position size =
  if not !hooks_are_set then set_hooks identify;
  let as_view m =
    let start = position - m.position in
    let same_file = is_of file.identity m && snd file.identity <> 0 in
    if same_file && start >= 0 && start + size <= Bytes.length m.saved then
      Option.map (fun data -> m, data, start) (Weak.get m.data 0)
    else None
  in
  match List.find_map as_view !mappings with
  | None -> add file position size, 0
  | Some (m, data, start) ->
    file.close ();
    read_again m data;
    data, start
