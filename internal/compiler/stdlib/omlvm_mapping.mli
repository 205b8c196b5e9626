(* The data of [Unix.map_file]. It lies in the heap, so a mapping is a copy of a part of a file, and
   what is changed in a shared mapping has to be written back. *)

(* The device and the inode. Where a system has no inodes, all files have the inode 0. *)
type identity = int * int

(* The operations take a position in the file, and leave the descriptor's own as it is. *)
type file = {
  identity : identity;
  read : int -> bytes -> int -> int -> int;  (* reads less than asked only at the end of the file *)
  write : int -> bytes -> int -> int -> unit;
  close : unit -> unit;
}

(* [copy file position size] reads a part of a file. *)
val copy : file -> int -> int -> bytes

(* [share ~identify file position size] returns a part of a file, as a byte sequence and the place
   in it at which that part starts. It takes [file] over, and closes it when it is of no more use.
   [identify] finds the file at a path. As for [copy], call [write_back] first. *)
val share : identify:(string -> identity option) -> file -> int -> int -> bytes * int

(* Whether there is a shared mapping. *)
val in_use : unit -> bool

(* Give one file, or all, the changes that were made in their shared mappings. *)
val write_back : identity -> unit
val write_back_all : unit -> unit

(* [write_back], and then gives those mappings the changes that were made in the file. *)
val synchronise : identity -> unit
