(* A hash table that never grows. A bucket lists its latest entries first, and drops the oldest.
   A value is many times the size of its text, so the table is emptied after so much text too.
   Entries are never changed, so a signal handler may use a table at any moment. *)

type 'a bucket = Empty | Entry of string * 'a * 'a bucket

type 'a t = {
  read : string -> 'a;
  buckets : 'a bucket array;
  mutable added : int; (* the bytes of text since the table was empty *)
}

external length : string -> int = "%string_length"
external word_at : string -> int -> int = "%number_get_int"
external make : int -> 'a -> 'a array = "array_make"
external bucket_at : 'a bucket array -> int -> 'a bucket = "%array_unsafe_get"
external set_bucket : 'a bucket array -> int -> 'a bucket -> unit = "%array_unsafe_set"

let bucket_bits = 7
let deepest_bucket = 8
let longest_text = 4096
let most_added = 32 * 1024
let create read = { read; buckets = make (1 lsl bucket_bits) Empty; added = 0 }

(* Multiplicative hashing, a word at a time. The rest of a string's last word is zero. *)
let odd_multiplier = 0x278d_de6e_5fd2_9f05

let rec hash_from text position hash =
  if position >= length text then hash
  else hash_from text (position + 8) ((hash + word_at text position) * odd_multiplier)

let rec latest count = function
  | Entry (text, value, older) when count > 0 -> Entry (text, value, latest (count - 1) older)
  | _ -> Empty

let clear t =
  for number = 0 to (1 lsl bucket_bits) - 1 do set_bucket t.buckets number Empty done;
  t.added <- 0

let add t number text =
  let value = t.read text in
  if length text <= longest_text then begin
    if t.added + length text > most_added then clear t;
    t.added <- t.added + length text;
    let kept = latest (deepest_bucket - 1) (bucket_at t.buckets number) in
    set_bucket t.buckets number (Entry (text, value, kept))
  end;
  value

let rec search t number (text : string) = function
  | Empty -> add t number text
  | Entry (known, value, older) ->
    if known == text || known = text then value else search t number text older

let find t text =
  let is_one_word = length text <= 8 && length text > 0 in
  let hash = if is_one_word then word_at text 0 * odd_multiplier else hash_from text 0 0 in
  let number = hash lsr (63 - bucket_bits) in
  match bucket_at t.buckets number with
  | Entry (known, value, _) when known == text -> value
  | bucket -> search t number text bucket
