package generate

// This file has the templates of polymorphic programs. In a template:
//
//	$A %A #A    a value, its printer and its type; A, B and C are three values
//	@x          a fresh name, the same at each mention
//	{{x:p}}     puts the value x, with the printer p, in scope for later bodies
//	^^          ends the scope of the template's values so far
//	!!          a body: a probe, and perhaps further statements

// A printer takes whether its value is an argument, and so may need parentheses.
const polymorphicPrelude = `type 'a printer = bool -> 'a -> string
let say text = print_endline ("` + Said + `" ^ text)
let around is_argument text = if is_argument then "(" ^ text ^ ")" else text
type suit = Clubs | Hearts | Spades
type size = Small | Large
type point = { x : int; lit : bool }
type 'a box = { boxed : 'a }
type ('a, 'b) choice = Left of 'a | Right of 'b
let suit _ = function Clubs -> "Clubs" | Hearts -> "Hearts" | Spades -> "Spades"
let size _ = function Small -> "Small" | Large -> "Large"
let int _ = string_of_int
let bool _ = string_of_bool
let unit _ () = "()"
let char _ = Printf.sprintf "%C"
let string _ = Printf.sprintf "%S"
let float _ = string_of_float
let point _ p = Printf.sprintf "{x = %d; lit = %b}" p.x p.lit
let tag a = function ` + "`Off -> \"`Off\" | `On v -> around a (\"`On \" ^ suit true v)" + `
let option p a = function None -> "None" | Some v -> around a ("Some " ^ p true v)
let list p _ l = "[" ^ String.concat "; " (List.map (p false) l) ^ "]"
let array p _ a = "[|" ^ String.concat "; " (List.map (p false) (Array.to_list a)) ^ "|]"
let pair p q _ (v, w) = "(" ^ p false v ^ ", " ^ q false w ^ ")"
let box p _ b = "{boxed = " ^ p false b.boxed ^ "}"
let choice p q a = function Left v -> around a ("Left " ^ p true v) | Right w -> around a ("Right " ^ q true w)
module type VALUE = sig type t val print : t printer val value : t end
module Sizes = Map.Make (struct type t = size let compare = compare end)
type packed = Pack : 'a printer * 'a -> packed
type _ shape = Atom : 'a printer -> 'a shape | Both : 'a shape * 'b shape -> ('a * 'b) shape
type visitor = { visit : 'a. 'a printer -> 'a -> unit }
`

// closedData are constants, most of which look alike at run time.
func closedData() []datum {
	return []datum{
		{"Clubs", "suit", "suit"}, {"Hearts", "suit", "suit"}, {"Large", "size", "size"}, {"1", "int", "int"},
		{"true", "bool", "bool"}, {"false", "bool", "bool"}, {"()", "unit", "unit"}, {"'a'", "char", "char"},
		{`"text"`, "string", "string"}, {"1.5", "float", "float"}, {"{ x = 1; lit = false }", "point", "point"},
		{"(`On Spades : [ `Off | `On of suit ])", "tag", "[ `Off | `On of suit ]"},
	}
}

func dataWrappers() []datum {
	return []datum{
		{"(Some $A)", "(option %A)", "(#A) option"},
		{"[ $A ]", "(list %A)", "(#A) list"},
		{"[| $A |]", "(array %A)", "(#A) array"},
		{"($A, $B)", "(pair %A %B)", "((#A) * (#B))"},
		{"{ boxed = $A }", "(box %A)", "(#A) box"},
		{"(if true then Left $A else Right $B)", "(choice %A %B)", "(#A, #B) choice"},
	}
}

// polymorphicStatements pass values through the library, and through local functions.
func polymorphicStatements() []string {
	return []string{
		"List.iter (fun @x -> {{@x:%A}}!!) [ $A; $A ]",
		"List.iteri (fun _ @x -> {{@x:%A}}!!) [ $A; $A ]",
		"ignore (List.map (fun @x -> {{@x:%A}}!!) [ $A ])",
		"ignore (List.fold_left (fun @x @y -> {{@x:%A}}{{@y:%B}}!!; @x) $A [ $B; $B ])",
		"Array.iter (fun @x -> {{@x:%A}}!!) [| $A |]",
		"Option.iter (fun @x -> {{@x:%A}}!!) (Some $A)",
		"ignore (List.sort (fun @x _ -> {{@x:%A}}!!; 0) [ $A; $A ])",
		"let @t = Hashtbl.create 1 in Hashtbl.add @t Hearts $A; Hashtbl.iter (fun @k @x -> {{@k:suit}}{{@x:%A}}!!) @t",
		"Sizes.fold (fun @k @x () -> {{@k:size}}{{@x:%A}}!!) (Sizes.singleton Large $A) ()",
		"Seq.iter ignore (Seq.map (fun @x -> {{@x:%A}}!!) (List.to_seq [ $A ]))",
		"Fun.protect ~finally:ignore (fun () -> !!)",
		"Lazy.force (lazy !!)",
		`Printf.printf "%a" (fun _ @x -> {{@x:%A}}!!) $A`,
		"$A |> fun @x -> {{@x:%A}}!!",
		"let @f @p @x = {{@x:@p}}!! in @f %A $A; @f %B $B",
		"let rec @f @n @x = if @n = 0 then {{@x:%A}}!! else @f (@n - 1) @x in @f 3 $A",
		"let @r = ref ignore in @r := (fun () -> !!); ! @r ()",
		"match $A, $B with @x, @y -> {{@x:%A}}{{@y:%B}}!!",
		"(object method run = !! end)#run",
	}
}

// castingStatement calls a function at a type that it does not have, and yet prints truly.
const castingStatement = "let @f @p @x @y = ignore [ @x; @y ]; {{@x:@p}}!! in " +
	"let @g : suit printer -> suit -> bool -> unit = Obj.magic @f in @g suit Hearts true"

// A definition is a top-level one, with the statements that use it.
type definition struct {
	text string
	uses []string
}

func polymorphicDefinitions() []definition {
	return []definition{
		{"let @f @p @x @q @y = {{@x:@p}}{{@y:@q}}!!", []string{
			"@f %A $A %B $B",
			"let @g = @f %A $A in @g %B $B",
			"List.iter (@f %A $A %B) [ $B ]",
			"let @g = @f %A in let @h = @g $A %B in @h $B",
			"List.iter (fun @g -> @g ()) [ (fun () -> @f %A $A %B $B); (fun () -> @f %B $B %C $C) ]",
		}},
		{"let @f ~print:@p ?(again = false) ~value:@x () = ignore again; {{@x:@p}}!!", []string{
			"@f ~value:$A ~print:%A ()",
			"let @g = @f ~value:$A in @g ~print:%A ()",
		}},
		{"let @f @p @x = flush stdout; fun () -> {{@x:@p}}!!", []string{
			"@f %A $A ()",
			"List.iter (fun @g -> @g ()) [ @f %A $A; @f %B $B ]",
			"(Fun.id @f) %A $A ()",
		}},
		{"let rec @f @p = function [] -> () | @x :: @r -> {{@x:@p}}!!; @g @p @r and @g @p @l = @f @p @l", []string{
			"@f %A [ $A; $A ]",
		}},
		{"let rec @f : 'a. int -> 'a printer -> 'a -> unit = fun @n @p @x -> " +
			"if @n = 0 then {{@x:@p}}!! else @f (@n - 1) (option @p) (Some @x)", []string{"@f 2 %A $A"}},
		{"let rec @f : type a. a shape -> a -> unit = fun @s @x -> match @s with " +
			"Atom @p -> {{@x:@p}}!! | Both (@l, @r) -> @f @l (fst @x); @f @r (snd @x)", []string{
			"@f (Both (Atom %A, Both (Atom %B, Atom %C))) ($A, ($B, $C))",
		}},
		{"let @f (Pack (@p, @x)) = {{@x:@p}}!!", []string{"List.iter @f [ Pack (%A, $A); Pack (%B, $B) ]"}},
		{"let @f (type a) (module @M : VALUE with type t = a) = {{@M.value:@M.print}}!!", []string{
			"@f (module struct type t = #A let print = %A let value = $A end)",
		}},
		{"let @f (module @M : VALUE) = {{@M.value:@M.print}}!!", []string{
			"@f (module struct type t = #A let print = %A let value = $A end)",
		}},
		{"let @v = { visit = fun @p @x -> {{@x:@p}}!! }", []string{"@v.visit %A $A"}},
		{"module @F (@X : VALUE) : sig val run : unit -> unit val take : @X.t -> unit end = struct " +
			"type own = Own of @X.t let own a (Own v) = around a (\"Own \" ^ @X.print true v) " +
			"let run () = {{@X.value:@X.print}}!!^^ let take @x = {{@x:@X.print}}{{(Own @x):own}}!!^^ end\n" +
			"module @M = @F (struct type t = #A let print = %A let value = $A end)\nlet @m = $A\n" +
			"module @N = @F (struct type t = #B let print = %B let value = $B end)\n" +
			"let @f (type a) @p (@y : a) = let module L = " +
			"@F (struct type t = a let print = @p let value = @y end) in L.take @y; L.run ()",
			[]string{"@M.take @m", "@N.run ()", "List.iter (fun @g -> @g ()) [ @M.run; @N.run ]", "@f %A $A"}},
		{"class ['a] @c (@p : 'a printer) (@x : 'a) = object (self) val mutable @v = @x method get = @v " +
			"method run : unit = {{@v:@p}}!!^^ method take (@y : 'a) : unit = {{@y:@p}}!!; self#run^^ method copy = {< >} " +
			"method any : 'b. 'b printer -> 'b -> unit = fun @q @z -> {{@v:@p}}{{@z:@q}}!!^^ end\n" +
			"class ['a] @d @p (@x : 'a) = object inherit ['a option] @c (option @p) (Some @x) end", []string{
			"(new @c %A $A)#run",
			"(new @c %A $A)#copy#take $A",
			"(new @d %A $A)#any %B $B",
			"List.iter (fun @o -> @o#run) [ (new @c %A $A :> < run : unit >); (new @d %B $B :> < run : unit >) ]",
		}},
		{"class @c @p @x = object method run : unit = {{@x:@p}}!!^^ end\n" +
			"class @d @p @x = object inherit @c (list @p) [ @x ] end", []string{
			"List.iter (fun @o -> @o#run) [ new @c %A $A; new @d %B $B ]",
		}},
	}
}
