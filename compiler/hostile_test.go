package compiler_test

// This file makes small sources that take a great deal of work, in each phase and front end.

import (
	"strconv"
	"strings"
	"testing/fstest"

	"github.com/omlvm/omlvm/compiler"
)

// A hostile source is compiled with some options, and its signature is printed.
type hostile struct {
	name, file, text string
	options          compiler.Options
}

func (h hostile) settings() compiler.Options {
	o := h.options
	o.FS = fstest.MapFS{h.file: {Data: []byte(h.text)}}
	return o
}

// series joins n copies of a pattern, in which # stands for 0, 1... and @ for the next number.
func series(n int, pattern, separator string) string {
	parts := make([]string, n)
	for i := range parts {
		parts[i] = strings.NewReplacer("#", strconv.Itoa(i), "@", strconv.Itoa(i+1)).Replace(pattern)
	}
	return strings.Join(parts, separator)
}

func lines(n int, pattern string) string { return "\n" + series(n, pattern, "\n") + "\n" }

// nested defines f0 to fn, where the result of fn is 2^n lists deep.
func nested(n int) string { return "let f0 x = [x]" + lines(n, "let f@ x = f# (f# x)") }

// paired defines p0 to pn, where the type of pn is small as a graph, and vast in writing.
func paired(n int) string { return "let p0 x = (x, x)" + lines(n, "let p@ x = p# (p# x)") }

func abbreviations(name string) string {
	text := "type 'a T0 = 'a * 'a" + lines(40, "type 'a T@ = 'a T# T#")
	return strings.ReplaceAll(text, "T", name)
}

func moduleTypes(name string) string {
	text := "module type S0 = sig val f : int -> int end" + lines(40, "module type S@ = sig module A : S# module B : S# end")
	return strings.ReplaceAll(text, "S", name)
}

// pigeons is a match that says that n+1 pigeons do not fit in n holes, which is slow to prove.
func pigeons(holes int) string {
	var rows []string
	addRow := func(value string, columns ...int) {
		row := strings.Fields(strings.Repeat("_ ", holes*(holes+1)))
		for _, column := range columns {
			row[column] = value
		}
		rows = append(rows, strings.Join(row, ",")+" -> ()")
	}
	for pigeon := range holes + 1 {
		var own []int
		for hole := range holes {
			own = append(own, pigeon*holes+hole)
			for other := range pigeon {
				addRow("true", pigeon*holes+hole, other*holes+hole)
			}
		}
		addRow("false", own...)
	}
	return "let f = function " + strings.Join(rows, "\n|") + "\n"
}

// subsets is a grammar whose automaton has a state for each subset of n tokens.
func subsets(n int) string {
	text := "%token " + series(n, "A# B#", " ") + "\n%start s\n%type <unit> s\n%%\ns: " + series(n, "x# {}", " | ") + ";\n"
	for i := range n {
		own := strconv.Itoa(i)
		text += "x" + own + ": B" + own + " {}"
		text += strings.Replace(series(n, " | A# x"+own+" {}", ""), " | A"+own+" x"+own+" {}", "", 1) + ";\n"
	}
	return text
}

func hostileSources() []hostile {
	const (
		signature = "module type S = sig type t end\n"
		grammar   = "%token A B\n%start <unit> s\n%%\n"
	)
	ml := func(name string, parts ...string) hostile {
		return hostile{name: name, file: "a.ml", text: strings.Join(parts, "\n")}
	}
	exported := func(name string, parts ...string) hostile {
		h := ml(name, parts...)
		h.options.Export = true
		return h
	}
	return []hostile{
		ml("copies", nested(12), lines(2000, "let g# = f12")),
		ml("unification", abbreviations("t"), abbreviations("u"), "let f (x : int t40) : int u40 = x"),
		ml("coercion", "type t0 = < m : int >", lines(40, "type t@ = t# * t#"), "let f x = (x :> t40)"),
		ml("subtyping", "type 'a t0 = < m : 'a; n : 'a >", lines(30, "type 'a t@ = 'a t# t#"), "let f x = (x : < a : int > t30 :> < > t30)"),
		ml("declarations", "type 'a t0 = 'b constraint 'a = 'b * 'b", lines(30, "type 'a t@ = 'a t# t#")),
		ml("functors", signature, "module F0 (X : S) = struct type t = X.t list end",
			lines(30, "module F@ (X : S) = struct module A = F# (X) module B = F# (A) type t = B.t end")),
		ml("paths", signature, "module P (X : S) (Y : S) = struct type t = A end", "module F0 (X : S) = struct type t = X.t end",
			lines(40, "module F@ (X : S) = F# (P (X) (X))")),
		ml("inclusion", moduleTypes("S"), moduleTypes("T"), "module F (X : S40) : T40 = X"),
		ml("packages", moduleTypes("S"), moduleTypes("T"), "let f (x : (module S40)) : (module T40) = x"),
		ml("recursive modules", moduleTypes("S"), "module rec M : S40 = M"),
		ml("includes", lines(2000, "module M# = struct include List end")),
		ml("classes", "class c0 = object end", lines(1000, "class c@ = object inherit c# val v# = 1 method m# = 1 end")),
		ml("coverage", strings.Repeat(pigeons(7), 4)),
		ml("refutations", "type _ t = A : int t | B : bool t | C : char t  type empty = |",
			strings.Repeat("let f : type "+series(25, "a#", " ")+". "+series(25, "a# t", " * ")+" * empty -> int = function _ -> .\n", 20)),
		ml("formats", `let f () = Printf.printf "`+strings.Repeat("%(", 99)+strings.Repeat("%d%a", 200)+strings.Repeat("%)", 99)+`"`),
		ml("let rec", "let l = "+strings.Repeat("let rec l = 1 :: (", 2000)+"[]"+strings.Repeat(") in l", 2000)),
		ml("printing", paired(5), lines(200, "let g# = p5")),
		ml("long names", "type "+strings.Repeat("t", 20_000)+" = A", paired(4), "let x = p4 A"),
		ml("match compilation", "let f ("+series(3000, "Some x#", ", ")+") = ()"),
		ml("closures", "let f = "+series(2000, "fun x# -> ();", " ")+series(2000, "x#", ", ")),
		ml("tokens", "let l = ["+strings.Repeat("1;", 300_000)+"]"),
		exported("exported types", abbreviations("t"), "let f (x : int t40) = x"),
		exported("exported modules", moduleTypes("S"), "module M = (val (assert false : (module S40)))"),
		{"host", "a.ml", "let f = Host.f", compiler.Options{Host: abbreviations("t") + "val f : int t40 -> int"}},
		{name: "lexer", file: "a.mll", text: "rule " + series(50, "r# = parse ['a' 'b']* 'a' "+strings.Repeat("['a' 'b'] ", 13)+"{ () }", "\nand ")},
		{name: "automaton", file: "a.mly", text: subsets(18)},
		{name: "parameters", file: "a.mly", text: grammar + "s: f(A) {}\nf(X): f(pair(X, X)) {} | f(option(X)) {} | X {}"},
		{name: "inlining", file: "a.mly", text: grammar + "s: " + strings.Repeat("i ", 13) + "{}\n%inline i: A {} | B {}"},
		{name: "rows", file: "a.oml", text: "let p0 x = {: a = x; b = x :}" + lines(30, "let p@ x = p# (p# x)")},
		{"constraints", "a.oml", "let id x = x" + lines(2000, "let f# = id (fun x -> id x)"), compiler.Options{Subtyping: true}},
		{name: "prot", file: "a.prot", text: "let p0 x = fun f -> f x x" + lines(30, "let p@ x = p# (p# x)")},
		{name: "views", file: "a.views", text: "let f (p : exists j. Obj('a)[" + series(1000, "m# : Obj('b)[m : int | j]", "; ") + "]) = " +
			series(1000, "open j#, x# = p in", " ") + " p"},
		{name: "sigma", file: "a.sigma", text: "let a0 = [x = 1];" + lines(15, "let a@ = [x = a#, y = a#];") + lines(100, "a15;") + `\(x : Int) x;`},
		{name: "vier", file: "a.vier", text: "class C0 {}" + lines(1500, "class C@ extends C# { field f# : Int = 1; }") + "1"},
	}
}
