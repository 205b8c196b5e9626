package generate

// This file has the templates that are aimed at the native engine's shortcuts for small primitives.

// shortcutRules is in the form of optimisedRules. Some of its ranges are out of bounds, and some
// of its sizes are constants.
const shortcutRules = `
int
let @a = Array.append $ints $ints in Array.blit @a ($int land 3) @a ($int land 3) ($int land 3); Hashtbl.hash @a
let @a = Array.make ($int land 15) $int in Array.fill @a ($int land 1) (Array.length @a / 2) $int; Array.fold_left ( + ) 0 @a
let @a = Array.make 3 $string in Array.fill @a 1 2 $string; Array.blit @a 0 @a ($int land 1) 2; Hashtbl.hash @a
let @a = Array.concat [$floats; [||]; $floats] in Array.blit @a 1 @a ($int land 3) 3; Array.fill @a 0 1 $float; Hashtbl.hash @a
(match String.index_opt ($string ^ $string) (Char.chr (48 + $int land 63)) with Some @i -> @i | None -> -1)
int_of_string (string_of_int $int ^ if $bool then "" else String.make ($int land 1) '_')
compare ($string, $floats, $wide) ($string, $floats, $wide)
Hashtbl.hash ($float, $wide, $string, $int)
let @s = String.make 9 'x' ^ $string in String.get_int16_be @s ($int land 7) + Int32.to_int (String.get_int32_be @s ($int land 7))
let exception Local of int in (try if $bool then raise (Local $int) else $int with Local @n:int -> $int)

string
short (String.concat $string [$string; String.make ($int land 7) '-'; $string])
let @b = Bytes.of_string (String.make 20 '.' ^ $string) in Bytes.blit @b ($int land 7) @b ($int land 7) ($int land 31); Bytes.fill @b 2 ($int land 7) '#'; short (Bytes.to_string @b)
`
