package letrec_test

import (
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/compiler/typing"
)

const prelude = `
type 'a ref = { mutable contents : 'a }
external ref : 'a -> 'a ref = "%makemutable"
type flat = { f : float }
type 'a plain = { item : 'a; count : int }
type knot = Knot of knot list [@@unboxed]
exception Wrapped of (unit -> exn)
module type S = sig val f : unit -> int end
let ignore _ = ()
let empty = function [] -> true | _ -> false
let waits ~a ~b ~c = a (); b; c
let works ~a = a (); fun ~b ~c -> b; c
let optional ?a = ignore a; fun ~b ~c () -> b; c
let looks ~a:{ contents } ~b ~c = contents; b; c
let forces ~a:(lazy ()) ~b ~c = b; c
let tests ~a:(Some _) ~b ~c = b; c
let splits ~a:(_, _) ~b ~c = b; c
`

// check returns the error for a program that follows the prelude.
func check(t *testing.T, program string) error {
	t.Helper()
	items, err := syntax.ParseImplementation(source.NewFile("test.ml", prelude+program))
	if err != nil {
		t.Fatal(err)
	}
	_, err = typing.Phrase(types.NewCtx().InitialEnv(), items, typing.Options{})
	return err
}

func TestAccepted(t *testing.T) {
	for _, program := range []string{
		"let rec x = 1 :: x",
		"let rec x = [ fun () -> empty x ]",
		"let rec x = lazy (ignore x)",
		"let rec x = `A x",
		"let rec x = let y = x in 1 :: y",
		"let rec x = let y = 1 :: x in y",
		"let rec x = (x; [ 1 ])",
		"let rec x = ref (fun () -> ignore x)",
		"let rec x = [| y |] and y = [ 1 ]",
		"let rec x = Knot [ x ]",
		"let rec x = Wrapped (fun () -> x)",
		"let rec x = 1 :: y and y = if true then [] else []",
		"let rec x = (module struct let f () = ignore x; 1 end : S)",
		"let rec x = let module M = struct let f () = ignore x; 1 end in (module M : S)",
		"let rec x = let module M = struct class c () = object val v = empty x end end in [ 1 ]",
		// Calls that run no code.
		"let rec x = works ~b:(ignore 1) ~c:(fun () -> ignore x)",
		"let rec x = waits ~a:(fun () -> ignore x) ~c:1",
		"let rec x = optional ~a:(fun () -> ignore x) ~c:1",
		"let rec x = splits ~a:y ~c:1 and y = (ref 1, 2)",
		"let alias = waits let rec x = alias ~a:(fun () -> ignore x) ~c:1",
		"let rec x = f ~a:1 ~c:2 and f ~a ~b ~c = ignore x; ignore (a, b, c)",
		"let rec f = let _r = ref 1 in fun ~a ~b ~c -> ignore x; ignore (a, b, c) and x = f ~a:1 ~c:2",
		"module M = struct module N : sig val f : a:(unit -> unit) -> b:int -> c:int -> int end = struct let f = waits end end " +
			"module A = M.N let rec x = A.f ~a:(fun () -> ignore x) ~c:1",
		// The call runs code, but x is not among what it is given.
		"let rec x = works ~a:ignore ~c:(fun () -> ignore x)",
	} {
		if err := check(t, program); err != nil {
			t.Errorf("%s\n%v", program, err)
		}
	}
}

func TestRefused(t *testing.T) {
	for _, program := range []string{
		// The value is returned.
		"let rec x = x",
		"let rec x = let y = x in y",
		"let rec y = lazy x and x = [ ref 1 ]",
		"let rec y = Knot x and x = [ y ]",
		// The value is read.
		"let rec x = [ empty x ]",
		"let rec x = { item = x.count; count = 1 }",
		"let rec x = { x with item = 1 }",
		"let rec x = ref (x.contents <- ())",
		"let rec y = { f = x } and x = 1.",
		"let rec y = [| x |] and x = 1.",
		"let rec y = [ if x then 1 else 2 ] and x = true",
		"let rec y = [ match 1 with _ when x -> 1 | _ -> 2 ] and x = true",
		"let rec y = [ assert x ] and x = true",
		"let rec y = [ while x do () done ] and x = true",
		"let rec y = [ for _ = 1 to x do () done ] and x = 1",
		"let rec x = [ match x with [] -> 1 | _ -> 2 ]",
		"let rec x = (let a, _ = x in ref a; 1), 2",
		"let rec x = let f () = empty x in [ f () ]",
		"let rec x = let l = lazy (empty x) in let lazy b = l in [ b ]",
		"let rec x = let rec f () = g () and g () = empty x in [ f () ]",
		"let rec x = [ ignore (object method m = x end) ]",
		"let rec y = [ x#m ] and x = object method m = 1 end",
		// It is read through a module or a class.
		"let rec x = let module M = struct let f () = empty x end in [ M.f () ]",
		"let rec x = let open struct let f () = empty x end in [ f () ]",
		"let rec x = let module F () = struct let b = empty x end in let module M = F () in [ 1 ]",
		"let rec x = let module M = struct include struct let f () = empty x end let b = f () end in [ 1 ]",
		"let rec x = let module M = struct class c () = object val v = empty x end let o = new c () end in [ 1 ]",
		"let rec x = let module M = struct class c () = object val v = empty x end and d () = c () let o = new d () end in [ 1 ]",
		// The size is not known.
		"let rec x = if true then 1 :: x else []",
		"let rec x = try 1 :: x with _ -> []",
		"let rec x = let y = if true then 1 :: x else [] in y",
		"let rec x = let _f () = x in Not_found",
		"let f v = let rec x = let _f () = x in [| v |] in x",
		"let rec x = (module (val if true then (module struct let f () = ignore x; 1 end : S) else assert false) : S)",
		// A call that omits an argument still passes the earlier ones.
		"let rec x = works ~a:(fun () -> ignore x) ~c:1",
		"let rec y = looks ~a:x ~c:1 and x = ref ()",
		"let rec y = forces ~a:x ~c:1 and x = lazy (ignore 1)",
		"let rec y = tests ~a:x ~c:1 and x = Some (ref 1)",
		"let f g = let rec x = (g : a:_ -> b:int -> c:int -> unit) ~a:(fun () -> ignore x) ~c:1 in x",
		"let rec y = x ~a:1 ~c:2 and x ~a = ignore a; fun ~b ~c -> ignore (b, c)",
		"let rec y = (x : a:_ -> b:_ -> c:_ -> _) ~a:1 ~c:2 and x = let _r = ref 1 in fun ~a ~b ~c -> ignore (a, b, c)",
		"let rec x = waits ~c:(ignore x)",
		"module M = struct let f = waits let f = works end let rec x = M.f ~a:(fun () -> ignore x) ~c:1",
		"module M = struct let f = waits end module F (X : module type of M) = struct include X let rec x = f ~a:(fun () -> ignore x) ~c:1 end",
		"module M = struct let f = waits end module N : module type of M = struct let f = works end let rec x = N.f ~a:(fun () -> ignore x) ~c:1",
	} {
		if err := check(t, program); err == nil || !strings.Contains(err.Error(), "it needs x before") {
			t.Errorf("%s\ngives %v", program, err)
		}
	}
}

func TestClasses(t *testing.T) {
	if err := check(t, "class a = let make () = new b in object method m = make end and b = object end"); err != nil {
		t.Error(err)
	}
	err := check(t, "class a = let made = new b in object method m = made end and b = object end")
	if err == nil || !strings.Contains(err.Error(), "needs the class b before") {
		t.Errorf("a class that instantiates a later one gives %v", err)
	}
}
