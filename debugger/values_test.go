package debugger_test

import (
	"strings"
	"testing"
)

// atEnd answers commands once a program, saved under a name, has ended.
func atEnd(t *testing.T, name, text string, commands ...string) string {
	t.Helper()
	t.Chdir(t.TempDir())
	write(t, name, text)
	return debug(t, build(t, name), "", append([]string{"run"}, commands...)...)
}

func TestContainersKeepToTheLimits(t *testing.T) {
	answer := atEnd(t, "main.ml", `module Ints = Map.Make (Int)
let map = Ints.of_seq (Seq.init 100_000 (fun i -> (i, true)))
let dynarray = Dynarray.of_list [ 0.5; 1.5; 2.5 ]
let () = Dynarray.remove_last dynarray
let buffer = Buffer.create 1
let () = Buffer.add_string buffer (String.make 100_000 'b')
let grid = Bigarray.(Array2.create int8_signed c_layout 1000 1000)
let () = ignore (Sys.opaque_identity (map, dynarray, buffer, grid))
`, "print map", "print dynarray", "print buffer", "print grid")
	expect(t, answer, "<map 0 -> true; 1 -> true;", "; ...>", "<dynarray 0.5; 1.5>", "string length 100000", "<bigarray 1000x1000: [|", "...|]; ...>")
	if len(answer) > 5000 {
		t.Errorf("the answer has %d bytes", len(answer))
	}
}

func TestForgedContainers(t *testing.T) {
	var commands, want []string
	for _, typ := range []string{
		"bool Map.Make(Int).t", "Set.Make(Int).t", "(int, int) Hashtbl.t", "int Queue.t", "int Stack.t", "Buffer.t", "int Dynarray.t",
		"int Weak.t", "Weak.Make(String).t", "int Atomic.t", "(int, Bigarray.int_elt, Bigarray.c_layout) Bigarray.Genarray.t", "Unix.inet_addr",
	} {
		commands = append(commands, "print (Obj.magic forged : "+typ+" list)")
		want = append(want, "<damaged>")
	}
	commands = append(commands, "print (Obj.magic (0, ring, 0) : int Queue.t)", "print (Obj.magic (1, ring) : int Dynarray.t)")
	for _, size := range []string{"1000", "-2", "1 lsl 61"} {
		commands = append(commands, "print let a = Bigarray.(Array1.create int c_layout 0) in Obj.(set_field (repr a) 4 (repr ("+size+"))); a")
	}
	answer := atEnd(t, "main.ml", `let rec ring = 1 :: ring
let knot size = let b = Obj.new_block 0 size in for i = 0 to size - 1 do Obj.set_field b i b done; b
let forged = Obj.[ repr 7; repr 1.5; repr "seven"; repr ("", 9, 0); repr (9, [| 1 |]); knot 1; knot 2; knot 3; knot 4; knot 5 ]
let () = ignore (Sys.opaque_identity (forged, ring, Dynarray.create ()))
`, commands...)
	expect(t, answer, append(want, "<queue 1; 1; 1;", "; ...>", "<damaged>", "<damaged>", "<damaged>", "! rror", "! <buffer", "! <dynarray 1; ")...)
}

func TestOwnFileWithTheNameOfAContainer(t *testing.T) {
	answer := atEnd(t, "stack.ml", "type 'a t = { top : 'a list; name : string }\nlet s = { top = [ 1 ]; name = \"s\" }\n", "print s")
	expect(t, answer, `{top = [1]; name = "s"}`)
}

func TestGraphOfContainers(t *testing.T) {
	atEnd(t, "main.ml", `module Names = Map.Make (String)
let q = Queue.of_seq (List.to_seq [ 'x' ])
let grid = Bigarray.(Array2.of_array int c_layout [| [| 1 |]; [| 2 |] |])
let all = (Names.(empty |> add "a" q |> add "b" q), grid)
`, "graph all all.dot")
	picture := read(t, "all.dot")
	expect(t, picture, ">map<", "&#34;a&#34;", "bigarray 2x1", "0 = [|1|]", "1 = [|2|]", ">queue<", "&#39;x&#39;")
	if count := strings.Count(picture, ">queue<"); count != 1 {
		t.Errorf("the queue that two bindings share is drawn %d times", count)
	}
}

func TestPrinterOfAnAbstractType(t *testing.T) {
	t.Chdir(t.TempDir())
	for name, text := range map[string]string{
		"money.mli": "type t\ntype id\ntype flag\nval show_flag : flag -> string\nval make : int -> t\nval id : id\nval show : t -> string\nval show_id : id -> string\n",
		"money.ml":  "type t = { cents : int }\ntype id = int\nlet show m =\n  string_of_int m.cents ^ \"c\"\nlet make cents = { cents }\nlet id = 3\nlet show_id _ = \"ID\"\ntype flag = bool\nlet show_flag _ = \"F\"\n",
		"main.ml":   "let () = print_string (Money.show (Money.make 5) ^ Money.show_id Money.id)\n",
	} {
		write(t, name, text)
	}
	answer := debug(t, build(t, "main.ml"), "", "printer Money.show", "printer Money.show_id", "printer Money.show_flag",
		"break money.ml:4", "run", "print m, 3, true",
		"continue", "print Money.id, 3")
	expect(t, answer, "Money.show prints the values of type Money.t.", "= (5c, 3, true)", "= (ID, 3)")
}

func TestValueThatTookAnUnreadVariable(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "main.oml", "module M = struct\n  val x = 1\n  method a =\n    print_int 0\n  val x = \"one\"\n  method b = x\nend\nlet () = (new M)#a\n")
	expect(t, debug(t, build(t, "main.oml"), "", "break 4", "run", "print x", "print self#b"), "- : int = 1\n", `- : string = "one"`)
}

func TestNullIsNotZero(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "main.vier", `class Node {
  field next : Node = null;
  method pass(other : Node, n : Int) : Node =
    { this.next = this; return other };
}
printInt((new Node).pass(null, 0) == null)
`)
	answer := debug(t, build(t, "main.vier"), "", "break Node#pass", "run", "locals", "print next", "watch this.next", "continue", "finish", "calls #pass")
	expect(t, answer, "other = null", "n = 0", "- = null", "next: null -> <Node", "returns - = null", "#pass null 0 = null")
}
