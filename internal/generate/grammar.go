package generate

import "strings"

// A grammar says how to make expressions.
type grammar struct {
	types     map[string]typeRules
	typeNames []string // a common type is there several times
	anyType   []string
}

type typeRules struct {
	spelling             string
	literals, operations []string
}

func newGrammar(withEffects bool) grammar {
	g := grammar{types: map[string]typeRules{}, anyType: lines(anyTypeRules)}
	for block := range strings.SplitSeq(rulesByType, "\n\n") {
		rules := lines(block)
		name, spelling, _ := strings.Cut(rules[0], " = ")
		g.types[name] = typeRules{spelling, strings.Split(rules[1], " ;; "), rules[2:]}
		g.typeNames = append(g.typeNames, name)
	}
	further := optimisedRules + shortcutRules
	if withEffects {
		further += effectRules
		g.anyType = append(g.anyType, lines(handlerRules)...)
	}
	for block := range strings.SplitSeq(further, "\n\n") {
		rules := lines(block)
		extended := g.types[rules[0]]
		extended.operations = append(extended.operations, rules[1:]...)
		g.types[rules[0]] = extended
	}
	g.typeNames = append(g.typeNames, strings.Fields("int int int int int float float float bool obj obj wide frozen frozen")...)
	return g
}

func lines(text string) []string { return strings.Split(strings.TrimSpace(text), "\n") }

const prelude = `type shape = A | B | C of int | D of float * shape | E of { mutable e : int; next : shape } | F
type box = { mutable count : int; mutable ratio : float; tag : string }
type vector = { mutable x : float; y : float }
type tagged = [ ` + "`P | `Q | `R of int | `S of float" + ` ]
type frozen = { first : int; second : int }
type thawed = { mutable one : int; mutable two : int }
type frozen_floats = { low : float; high : float }
type side = Left of int | Right of int
exception Plain
exception Number of int
exception Both of float * string
class type obj = object ('self)
  method m0 : int
  method m1 : int -> int
  method m2 : float -> int -> float
  method m3 : unit
  method m4 : int -> 'self
end
class root (start : int) = object
  val mutable i = start
  val mutable r = 0.5
  method m0 = i
  method m1 n = n + i
  method m2 a n = a *. r +. float n
  method m3 = i <- i + 1
  method m4 n = {< i = n >}
end
let trace = ref 0
let phase = ref 0
let thaw (v : frozen) : thawed = Obj.magic v
let as_ints (v : frozen) : int array = Obj.magic v
let freeze (v : thawed) : frozen = Obj.magic v
let of_side = function Left n -> n | Right n -> lnot n
let note n = trace := (!trace * 31 + n) land 0xffffff; n
(* The C library may round the last bit of a double the other way. *)
let single a = Int32.float_of_bits (Int32.bits_of_float a)
let whole a = if abs_float a < 1e15 then int_of_float a else 7
let short s = if String.length s > 40 then String.sub s 3 20 else s
let show_string s = print_endline (String.escaped s)
let show_int n = show_string (string_of_int n)
let show_wide w = show_string (Int64.to_string w)
let show_narrow w = show_string (Int32.to_string w)
let show_float a = if a <> a then show_string "nan" else show_wide (Int64.bits_of_float a)
let show_bool b = show_string (string_of_bool b)
let show_unit () = show_int !trace
let show_list = List.iter show_int
let show_pair (n, a) = show_int n; show_float a
let rec show_shape = function
  | A -> show_int 0 | B -> show_int 1 | F -> show_int 2 | C n -> show_int n
  | D (a, s) -> show_float a; show_shape s | E r -> show_int r.e; show_shape r.next
let show_tagged : tagged -> unit = function ` + "`P -> show_int 0 | `Q -> show_int 1 | `R n -> show_int n | `S a -> show_float a" + `
let show_box b = show_int b.count; show_float b.ratio; show_string b.tag
let show_vector v = show_float v.x; show_float v.y
let show_ints = Array.iter show_int
let show_floats = Array.iter show_float
let show_frozen v = show_int v.first; show_int v.second
let show_frozen_floats v = show_float v.low; show_float v.high
let show_side v = show_int (of_side v)
let show_cell c = show_int !c
let show_thunk t = show_int (Lazy.force t)
let show_unary f = show_int (f 3)
let show_binary f = show_float (f 2 1.5)
let show_obj (o : obj) = show_int o#m0; o#m3; show_int ((o#m4 5)#m1 2); show_float (o#m2 1. 1)
let show_exn = function
  | Plain -> show_string "Plain" | Number n -> show_int n | Both (a, s) -> show_float a; show_string s
  | Division_by_zero -> show_string "Division" | Invalid_argument s | Failure s -> show_string s
  | Match_failure _ -> show_string "Match" | e -> raise e
`

// rulesByType has a paragraph for each type: its name and spelling, its literals, and
// then one template a line.
//
// The types frozen, frozen_floats and side are written through casts. A compiler may
// choose whether to share a block of constants, and when to read what a pattern binds. So
// a block of those types is either a plain literal or holds a call, and is never matched
// in line.
const rulesByType = `
int = int
0 ;; 1 ;; 2 ;; 3 ;; 7 ;; -1 ;; -8 ;; 63 ;; 255 ;; 1000003 ;; 0x7fffffff ;; -0x80000001 ;; max_int ;; min_int
$int + $int
$int - $int
$int * $int
$int / $int
$int mod $int
$int / 8 + $int mod 4
$int / 7 - $int mod 1000003
$int land $int
$int lor $int
$int lxor $int
$int lsl ($int land 31)
$int asr ($int land 31)
$int lsr 3
- $int
note $int
abs $int + min $int $int
compare $int $int + compare $float $float + compare $string $string + compare $shape $shape
whole $float
Int64.to_int $wide
Int32.to_int $narrow
String.length $string
match $string with "" -> 0 | "a" -> $int | "z" | "0" -> 2 | "1" -> 3 | "ab" -> 4 | "abcdefgh" -> 5 | _ -> 6
Char.code $string.[$int land 3]
$box.count
$ints.($int land 3)
!$cell
$frozen.first
$frozen.second
(as_ints $frozen).($int land 1)
of_side $side
!phase
fst $pair
Lazy.force $thunk
$unary $int
List.fold_left (fun @a:int @b:int -> $int) ~ $int $list
Hashtbl.hash ($int, $string, $list)
$obj#m0
$obj#m1 $int
[| $unary; $unary; $unary |].(!phase) $int
[| $obj; $obj; $obj |].(!phase)#m1 $int
let @a = $ints and @i = $int land 1 in let @b = if !phase = 1 then $ints else @a in let @x = @a.(@i) in @b.($int land 1) <- $int; @x - @a.(@i)
let @a = $box in let @b = if !phase = 0 then $box else @a in let @x = @a.count in @b.count <- $int; @x - @a.count
let @a = $frozen in let @x = @a.second in let @b:frozen = @a in $unit; (thaw @b).two <- $int; @x - @a.second
let @a = $side in let @x = of_side @a in if $bool then Obj.set_tag (Obj.repr @a) (!phase land 1); @x - of_side @a
let @r = ref $int in for @i = $int land 3 to 3 do @r := !@r + (let @j:int = @i + !@r in $int) done; !@r
let rec @f @n:int @a:int = if @n <= 0 then @a else @f (@n - 1) $int in ~ @f ($int land 3) $int
let rec @f @n:int = if @n <= 0 then $int else $int + @g (@n - 1) and @g @m = 1 + @f @m in @f 2

float = float
0. ;; 1. ;; -0. ;; 0.1 ;; -2.5 ;; 3.75 ;; 1e10 ;; 1e-300 ;; infinity ;; nan
$float +. $float
$float -. $float
$float *. $float
$float /. $float
-. $float
sqrt (abs_float $float)
floor $float
Float.round $float +. ceil $float +. mod_float $float $float +. copysign 1. (float $int)
single (sin $float) +. single (cos $float) +. single (atan2 $float $float)
single (exp $float) +. single (log $float) +. single ((1.5 +. abs_float $float) ** $float)
fst (modf $float) +. fst (frexp $float) +. ldexp $float ($int land 63) +. Float.fma $float $float $float
max $float $float
float $int
$box.ratio
$vector.x +. $vector.y
$floats.($int land 3)
snd $pair
$frozen_floats.low +. $frozen_floats.high
$binary $int $float
$obj#m2 $float $int
let @r = ref $float in for @i = 2 downto 0 do @r := !@r *. 0.5 +. (let @a:float = !@r in $float) done; !@r
let rec @f @n:int @a:float = if @n <= 0 then @a else @f (@n - 1) $float in ~ @f 3 $float

bool = bool
true ;; false
$int < $int
$int = $int
$int >= 2
!phase > 0
!phase = 2
$float < $float
$float >= $float
$float <> $float
not ($float <= $float)
$string < $string
$string = $string
$wide > $wide
$shape = $shape
$list <= $list
$pair > $pair
$bool && $bool
$bool || $bool

unit = unit
()
ignore (note $int)
$box.count <- $int
$box.ratio <- $float
$vector.x <- $float
$ints.($int land 3) <- $int
$floats.($int land 3) <- $float
$cell := $int
incr $cell
(thaw $frozen).one <- $int
(as_ints $frozen).($int land 1) <- $int
Obj.set_field (Obj.repr $frozen) 1 (Obj.repr $int)
Array.fill (as_ints $frozen) 0 2 $int
Array.blit $ints 0 (as_ints $frozen) 1 1
Obj.set_double_field (Obj.repr $frozen_floats) 1 $float
Obj.set_tag (Obj.repr $side) ($int land 1)
$obj#m3
if $bool then $unit
List.iter (fun @a:int -> $unit) ~ $list
let @r = ref 0 in while !@r < 3 && $bool do incr @r; $unit done
match $shape with E @r -> @r.e <- $int | _ -> ()

string = string
"" ;; "a" ;; "ab" ;; "abcdefgh" ;; "abcdefghi\000\255"
short ($string ^ $string)
string_of_int $int
$box.tag
let @b = Bytes.of_string $string in Bytes.set @b ($int land 1) 'z'; Bytes.to_string @b

wide = int64
0L ;; 1L ;; -1L ;; 0x123456789abcdefL ;; Int64.min_int ;; Int64.max_int
Int64.add $wide $wide
Int64.mul $wide $wide
Int64.div $wide $wide
Int64.rem $wide $wide
Int64.logxor $wide (Int64.neg $wide)
Int64.shift_left $wide ($int land 63)
Int64.shift_right $wide 7
Int64.shift_right_logical $wide ($int land 63)
Int64.of_int $int
Int64.of_int32 $narrow
let @r = ref $wide in for _ = 0 to 2 do @r := Int64.sub !@r $wide done; !@r

narrow = int32
0l ;; 5l ;; -1l ;; Int32.min_int ;; Int32.max_int
Int32.add $narrow $narrow
Int32.mul $narrow $narrow
Int32.div $narrow $narrow
Int32.shift_left $narrow ($int land 31)
Int32.shift_right_logical $narrow ($int land 31)
Int32.of_int $int
Int64.to_int32 $wide

list = int list
[] ;; [1] ;; [0; 1; 2]
$int :: $list
[$int; $int]
List.rev $list
List.map $unary $list
List.filter (fun @a:int -> $bool) ~ $list

pair = (int * float)
0, 0. ;; 1, 2.5
$int, $float

shape = shape
A ;; B ;; F ;; C 1 ;; D (1., A) ;; D (0., C 0) ;; E { e = 1; next = B }
C $int
D ($float, $shape)
E { e = $int; next = $shape }

tagged = tagged
` + "(`P : tagged) ;; (`Q : tagged) ;; (`R 1 : tagged)\n(`R $int : tagged)\n(`S $float : tagged)" + `

box = box
{ count = 1; ratio = 2.; tag = "t" }
{ count = $int; ratio = $float; tag = $string }
{ $box with ratio = $float }

vector = vector
{ x = 1.; y = -2. }
{ x = $float; y = $float }
{ $vector with y = $float }

frozen = frozen
{ first = 1; second = 2 }
{ first = note $int; second = $int }
freeze { one = $int; two = $int }
Sys.opaque_identity $frozen

frozen_floats = frozen_floats
{ low = float !phase; high = 2. }
{ low = float $int; high = $float }

side = side
Left 1 ;; Right 2
Left (note $int)
Right (note $int)

ints = int array
[| 1; 2; 3; 4 |] ;; [| 1; 2; 3; 4; 5; 6; 7; 8 |]
[| $int; $int; $int |]
Array.make 4 $int
Array.init 4 $unary

floats = float array
[| 1.; 2.; 3.; 4. |]
[| $float; $float; $float; $float |]
Array.map (fun @a:int -> $float) ~ $ints

cell = int ref
ref 0
ref $int

thunk = int Lazy.t
lazy 1
lazy $int

unary = (int -> int)
succ ;; note ;; ( * ) 3
fun @a:int -> $int
(fun @a:U @b:int -> $int) ~ $U
$obj#m1
let @f = $unary and @g = $unary in fun @a -> @f (@g @a)

binary = (int -> float -> float)
fun n a -> a +. float n
fun @a:int @b:float -> $float
fun @a:int -> $unit; fun @b:float -> $float

obj = obj
(new root 1 :> obj)
$obj#m4 $int
(object method m0 = $int method m1 @a:int = $int ~ method m2 @b:float _ = $float ~ method m3 = $unit method m4 (_ : int) = {< >} end :> obj)
(object inherit root $int method! m1 @a:int = $int end :> obj)
Oo.copy $obj
`

const anyTypeRules = `
if $bool then $T else $T
if $bool then $T else $T
if !phase = 0 then $T else $T
if !phase = 2 && $bool then raise (Number $int) else $T
let @a = $U in let @b:U = @a in $T
let @a = $U and @b = $T in let @c:U = @a and @d:T = @b in $T
let @a = $U in let @b:U = @a in $unit; $T
let @a = $pair in let (@b:int, @c:float) = @a in $T
let @a = $int in let @r = ref @a in $unit; @r := !@r + $int; let @b:int = !@r in $T
$unit; $T
(fun (@a:U : %U) -> $T) ~ $U
let @f (@a:U : %U) = $T in ~ if $bool then @f $U else @f $U
try $T with Plain -> $T | Number @a:int -> $T ~ | Division_by_zero | Invalid_argument _ -> $T
try $T with Both (@a:float, @b:string) when $bool -> $T
let @r = ref $T in (try @r := $T; $unit; @r := $T with _ -> ()); !@r
match $U with @a:U -> $T ~ | exception Number @b:int -> $T
if $int land 7 = 0 then raise (Number $int) else $T
if $bool && $bool then raise (if $bool then Plain else Both ($float, $string)) else $T
let module M = struct let @a = $U let @f (@b:U : %U) = $T end in M.@f M.@a
`
