type t = char

external code : char -> int = "%identity"
external unsafe_chr : int -> char = "%identity"
external escape : string -> char -> string = "bytes_escape"
external create : int -> bytes = "bytes_create"
external set : bytes -> int -> char -> unit = "%bytes_unsafe_set"
external freeze : bytes -> string = "%identity"

let chr n = if n land -256 = 0 then unsafe_chr n else invalid_arg "Char.chr"

let escaped c =
  let b = create 1 in
  set b 0 c;
  let is_plain = c >= ' ' && c <= '~' && c <> '\'' && c <> '\\' in
  if is_plain then freeze b else escape (freeze b) '\''

let lowercase_ascii c = if c >= 'A' && c <= 'Z' then unsafe_chr (code c + 32) else c
let uppercase_ascii c = if c >= 'a' && c <= 'z' then unsafe_chr (code c - 32) else c

let lowercase c =
  if c >= '\192' && c <= '\222' && c <> '\215' then unsafe_chr (code c + 32) else lowercase_ascii c

let uppercase c =
  if c >= '\224' && c <= '\254' && c <> '\247' then unsafe_chr (code c - 32) else uppercase_ascii c

let compare a b = code a - code b
let equal (a : char) b = a = b

(*$ since 5.1 *)
external mix : int -> int -> int -> t -> int = "value_hash"

let seeded_hash seed c = mix 10 100 seed c
let hash c = seeded_hash 0 c
(*$ end *)
