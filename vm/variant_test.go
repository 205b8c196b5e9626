package vm_test

import (
	"errors"
	"fmt"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

// backquoted lets a raw string write the backquote of a tag as §.
func backquoted(text string) string { return strings.ReplaceAll(text, "§", "`") }

var variants = script("", backquoted(`
type colour = Red | Green | Dark_blue
type weekend = Saturday | Sunday
type shape = Dot | Circle of float | Rect of float * float | Named of { name : string; inner : shape }
type 'a tree = Leaf | Node of 'a tree * 'a * 'a tree
type 'a nested = One of 'a | More of ('a * 'a) nested
type metres = Metres of float [@@unboxed]
type label = { text : string } [@@unboxed]
type wrapped = Wrapped of { inside : int } [@@unboxed]
type span = { from : metres; until : metres }
type _ expr = Int : int -> int expr | Pack : 'a * ('a -> int) -> int expr
type chain = End | Link of chain
module Safe : sig
  type t = private Small | Big of int
  type r = private { n : int }
  type hidden
  type row = private [< §Open | §Sealed > §Open ]
  val big : t val r : r val hidden : hidden
end = struct
  type t = Small | Big of int
  type r = { n : int }
  type hidden = Hidden
  type row = [ §Open ]
  let big = Big 3 let r = { n = 4 } let hidden = Hidden
end
let colour_name = function Red -> "red" | Green -> "green" | Dark_blue -> "blue"
let colours = [Dark_blue; Red]
let weekend (d : weekend) = d, d = Sunday
let shape (s : shape) = s
let rec area = function Dot -> 0. | Circle r -> 3. *. r *. r | Rect (w, h) -> w *. h | Named n -> area n.inner
let framed = Named { name = "f"; inner = Rect (2., 3.) }
let rec sum = function Leaf -> 0 | Node (l, x, r) -> sum l + x + sum r
let nested = More (More (One ((1, 2), (3, 4))))
let double = Array.map (fun (Metres m) -> Metres (2. *. m))
let swap s = { from = s.until; until = s.from }
let shout l = { text = l.text ^ "!" }
let next (Wrapped w) = Wrapped { inside = w.inside + 1 }
let expr = Int 1
let eval : int expr -> int = function Int n -> n | Pack (x, f) -> f x
let safe (_ : Safe.t) = ()
let ignore_maker (_ : unit -> Safe.t list) = ()
let safe_record (_ : Safe.r list) = ()
let row (_ : Safe.row) = ()
let hidden (_ : Safe.hidden) = ()
let rec endless = Link endless
let wide = let rec grow n t = if n = 0 then t else grow (n - 1) (Node (t, n, t)) in grow 40 Leaf
let rec length = function End -> 0 | Link c -> 1 + length c
let id x = x

let move = function §Stop -> 0 | §Go n -> n | §Back (a, b) -> a - b
let sign n = if n < 0 then §Minus else §Plus
let written_otherwise : [ §Plus | §Zero | §Minus ] -> bool = fun s -> s = §Plus
let lenient = function §Known -> 1 | §Other n -> n | _ -> 0
let equal_to_new x = x = §Old || Obj.magic x = §New
let first (a : [< §A | §B ] as 'a) (_ : 'a) = a
let only_b : [ §B ] = §B
let only_bs = [| only_b |]
let fill (x : [< §A | §B ]) a = a.(0) <- x
let any_tags (l : [> ] list) = List.length l

let parse s = match int_of_string_opt s with Some n -> Ok n | None -> Error ("not a number: " ^ s)
let paint n : (unit, shape) Result.t = if n = 0 then Ok () else Error (Circle (float n))
let calls = ref 0
let add a b = incr calls; a + b
`))

type (
	colour     int
	misordered int
	signed     int8
)

func (c misordered) String() string { return [...]string{"Green", "Red"}[c] }
func (s signed) String() string     { return map[signed]string{1: "minus", 2: "plus"}[s] }

type shape struct {
	Dot    bool
	Circle *float64
	Rect   *struct{ W, H float64 }
	Named  *namedShape
}

type namedShape struct {
	Name  string
	Inner shape
}

type intTree struct {
	Leaf *struct{}
	Node *intNode
}

type intNode struct {
	Left  intTree
	N     int
	Right *intTree
}

type chain struct {
	End  bool
	Link *chain
}

type metres struct{ Metres *float64 }

type movement struct {
	Stop   bool
	Go     *int
	Back   *struct{ A, B int }
	Unused bool
}

func variant(name string, args ...any) vm.Variant { return vm.Variant{Name: name, Args: args} }

func same(t *testing.T, got, want any) {
	t.Helper()
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestEnumerations(t *testing.T) {
	onMachines(t, variants(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[string](t, m, "colour_name", "Dark_blue"), "blue")
		equal(t, call[string](t, m, "colour_name", colour(1)), "green")
		same(t, call[[]string](t, m, "colours"), []string{"Dark_blue", "Red"})
		same(t, call[[]colour](t, m, "colours"), []colour{2, 0})
		// A String method numbers the constructors, whatever their order.
		type answer struct {
			Day      time.Weekday
			IsSunday bool
		}
		equal(t, call[answer](t, m, "weekend", time.Sunday), answer{time.Sunday, true})
		equal(t, call[answer](t, m, "weekend", time.Saturday), answer{time.Saturday, false})
		equal(t, call[signed](t, m, "sign", 5), 2)
		equal(t, call[bool](t, m, "written_otherwise", "Plus"), true)
	})
}

func TestConstructorsWithArguments(t *testing.T) {
	framed := shape{Named: &namedShape{"f", shape{Rect: &struct{ W, H float64 }{2, 3}}}}
	generic := variant("Named", map[string]any{"name": "f", "inner": variant("Rect", 2.0, 3.0)})
	leaf := intTree{Leaf: &struct{}{}}
	onMachines(t, variants(), vm.Config{Stress: 1}, func(t *testing.T, m *vm.Machine) {
		for _, argument := range []any{framed, &framed, generic, variant("Rect", struct{ W, H float32 }{1, 6})} {
			equal(t, call[float64](t, m, "area", argument), 6)
		}
		equal(t, call[float64](t, m, "area", "Dot"), 0)
		same(t, call[shape](t, m, "framed"), framed)
		same(t, call[vm.Variant](t, m, "framed"), generic)
		reused := shape{Dot: true}
		succeed(t, m.Call(t.Context(), &reused, "framed"))
		same(t, reused, framed)

		equal(t, call[int](t, m, "sum", intTree{Node: &intNode{intTree{Node: &intNode{leaf, 1, &leaf}}, 2, &leaf}}), 3)
		same(t, call[vm.Variant](t, m, "nested"), variant("More", variant("More", variant("One", []any{[]any{1, 2}, []any{3, 4}}))))
		equal(t, call[int](t, m, "move", movement{Back: &struct{ A, B int }{5, 3}}), 2)
		equal(t, call[int](t, m, "move", variant("Back", 5, 1)), 4)
		equal(t, call[int](t, m, "move", variant("Go", 7)), 7)
	})
}

func TestUnboxedTypes(t *testing.T) {
	type span struct{ From, Until metres }
	onMachines(t, variants(), vm.Config{Stress: 1}, func(t *testing.T, m *vm.Machine) {
		same(t, call[[]metres](t, m, "double", []metres{{new(1.5)}, {new(2.0)}}), []metres{{new(3.0)}, {new(4.0)}})
		same(t, call[[]vm.Variant](t, m, "double", []any{variant("Metres", 1.0)}), []vm.Variant{variant("Metres", 2.0)})
		same(t, call[span](t, m, "swap", span{metres{new(1.0)}, metres{new(2.0)}}), span{metres{new(2.0)}, metres{new(1.0)}})
		equal(t, call[struct{ Text string }](t, m, "shout", map[string]string{"text": "hi"}).Text, "hi!")
		same(t, call[vm.Variant](t, m, "next", variant("Wrapped", struct{ Inside int }{1})), variant("Wrapped", map[string]any{"inside": 2}))
		fails(t, m.Call(t.Context(), new([]*vm.Value), "double", []metres{{new(1.0)}}), "stored unboxed has no handle")
	})
}

func TestAnInterfaceValueKeepsAHandleOnAVariant(t *testing.T) {
	onMachines(t, variants(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		call[vm.Variant](t, m, "framed")
		for _, c := range [][]any{{"framed"}, {"sign", 1}, {"parse", "x"}, {"Safe.r"}, {"shout", struct{ Text string }{}}} {
			equal(t, reflect.TypeOf(call[any](t, m, c[0].(string), c[1:]...)), reflect.TypeFor[*vm.Value]())
		}
	})
}

func TestPolymorphicVariantsMatchByTheirTags(t *testing.T) {
	onMachines(t, variants(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[bool](t, m, "written_otherwise", call[*vm.Value](t, m, "sign", 1)), true)
		equal(t, call[int](t, m, "lenient", variant("Other", 5)), 5)
		// An open type takes new tags, which are the ones that ML would make.
		equal(t, call[int](t, m, "lenient", variant("Unknown", "text")), 0)
		equal(t, call[bool](t, m, "equal_to_new", "New"), true)
		onlyB := call[*vm.Value](t, m, "only_b")
		equal(t, call[string](t, m, "first", "A", onlyB), "A")
		// Otherwise an `A would be stored in an array of [ `B ].
		onlyBs := call[*vm.Value](t, m, "only_bs")
		fails(t, m.Call(t.Context(), nil, "fill", "A", onlyBs), "the Value has type [ `B ] array, but [< `A | `B > `A ] array is expected")
		succeed(t, m.Call(t.Context(), nil, "fill", "B", onlyBs))
		var many []string
		for i := range 300 {
			many = append(many, fmt.Sprint("T", i))
		}
		equal(t, call[int](t, m, "any_tags", many[:100]), 100)
		fails(t, m.Call(t.Context(), nil, "any_tags", many), "has no constructor")
	})
}

func TestVariantMismatchesAreErrors(t *testing.T) {
	type dots struct{ Dot bool }
	type spare struct{ Saturday, Sunday, Monday bool }
	type valued struct{ Saturday, Sunday int }
	type direct struct {
		End  bool
		Link chain
	}
	cycle := &chain{}
	cycle.Link = cycle
	cases := []struct {
		want, function string
		result         any
		args           []any
	}{
		{`the ML type Script.colour has no constructor "red"`, "colour_name", nil, []any{"red"}},
		{"the Go type int does not match the ML type Script.colour", "colour_name", nil, []any{1}},
		{"no constructor has the number 3", "colour_name", nil, []any{colour(3)}},
		{"Red is 1 in Go but 0 in ML", "colour_name", nil, []any{misordered(0)}},
		{"no constructor has the number 1", "weekend", nil, []any{time.Monday}},
		{"tags have no order", "sign", new(colour), []any{1}},
		{"the constructor Circle has an argument", "framed", new(string), nil},
		{"the constructor Circle has an argument", "framed", new(colour), nil},
		{"the constructor Circle of the ML type Script.shape needs an argument", "area", nil, []any{"Circle"}},
		{"the constructor Dot of the ML type Script.shape takes no argument", "area", nil, []any{variant("Dot", 1)}},
		{"takes one argument, not 2", "area", nil, []any{variant("Circle", 1.0, 2.0)}},
		{"it has 3 elements, not 2", "area", nil, []any{variant("Rect", 1.0, 2.0, 3.0)}},
		{
			"argument 1 of area: constructor Named: field inner: constructor Rect: element 1: the Go type string does not match the ML type float",
			"area", nil, []any{variant("Named", map[string]any{"name": "", "inner": variant("Rect", 1.0, "2")})},
		},
		{"the struct has no exported field for Circle", "framed", new(dots), nil},
		{"there is no constructor for the field Monday", "weekend", nil, []any{spare{Sunday: true}}},
		{"the field Saturday must be a bool or a *struct{}", "weekend", nil, []any{valued{}}},
		{"the field Link must be a pointer", "endless", new(direct), nil},
		{"no field is set", "area", nil, []any{shape{}}},
		{"both Dot and Circle are set", "area", nil, []any{shape{Dot: true, Circle: new(1.0)}}},
		{"there is no constructor for the field Unused", "move", nil, []any{movement{Unused: true}}},
		{`has no constructor "Jump"`, "move", nil, []any{"Jump"}},
		{"vm.Variant does not match the ML type 'a", "id", nil, []any{variant("A")}},
		{"cyclic", "endless", new(chain), nil},
		{"cyclic", "endless", new(vm.Variant), nil},
		{"too large", "wide", new(intTree), nil},
		{"too large", "wide", new(vm.Variant), nil},
	}
	onMachines(t, variants(), vm.Config{MaxHeap: 16 << 20}, func(t *testing.T, m *vm.Machine) {
		for _, c := range cases {
			fails(t, m.Call(t.Context(), c.result, c.function, c.args...), c.want)
		}
		fails(t, m.Call(t.Context(), nil, "length", cycle), "cyclic")
	})
}

func TestGoCannotForgePrivateAbstractOrGeneralizedValues(t *testing.T) {
	type safe struct {
		Small bool
		Big   *int
	}
	onMachines(t, variants(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		ctx := t.Context()
		same(t, call[safe](t, m, "Safe.big"), safe{Big: new(3)})
		equal(t, call[struct{ N int }](t, m, "Safe.r").N, 4)
		succeed(t, m.Call(ctx, nil, "safe", call[*vm.Value](t, m, "Safe.big")))
		for _, forged := range []any{"Small", safe{Small: true}, safe{Big: new(1)}, variant("Big", 1)} {
			fails(t, m.Call(ctx, nil, "safe", forged), "Script.Safe.t is private")
		}
		fails(t, m.Call(ctx, nil, "safe_record", []struct{ N int }{{1}}), "Script.Safe.r is private")
		fails(t, m.Call(ctx, nil, "hidden", "Hidden"), "does not match the ML type Script.Safe.hidden")
		fails(t, m.Call(ctx, nil, "row", "Sealed"), "does not match the ML type")
		fails(t, m.Call(ctx, new(string), "Safe.hidden"), "does not match the ML type Script.Safe.hidden")

		equal(t, call[int](t, m, "eval", call[any](t, m, "expr")), 1)
		fails(t, m.Call(ctx, nil, "eval", variant("Int", 1)), "a GADT crosses only as a Value")
		fails(t, m.Call(ctx, new(vm.Variant), "expr"), "a GADT crosses only as a Value")

		// The arguments of Rect are not a tuple that could be passed on, or be given in their place.
		type held struct {
			Dot         bool
			Circle      *float64
			Rect, Named *vm.Value
		}
		fails(t, m.Call(ctx, new(held), "framed"), "the arguments of a constructor have no Value of their own")
		pair := call[*vm.Value](t, m, "id", struct{ W, H float64 }{1, 2})
		fails(t, m.Call(ctx, nil, "area", variant("Rect", pair)), "the arguments of a constructor have no Value of their own")
	})
}

func TestAResultIsAValueAndAnError(t *testing.T) {
	type outcome struct {
		Ok    *int
		Error *string
	}
	onMachines(t, variants(), vm.Config{Stress: 1}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[int](t, m, "parse", "12"), 12)
		n := 5
		err := m.Call(t.Context(), &n, "parse", "x")
		equal(t, fmt.Sprint(n, " ", err), "5 not a number: x")
		same(t, call[outcome](t, m, "parse", "x"), outcome{Error: new("not a number: x")})
		same(t, call[vm.Variant](t, m, "parse", "1"), variant("Ok", 1))
		fails(t, m.Call(t.Context(), new(string), "parse", "1"), "constructor Ok: the Go type string does not match the ML type int")

		call[struct{}](t, m, "paint", 0)
		failure, ok := errors.AsType[*vm.ResultError](m.Call(t.Context(), new(struct{}), "paint", 2))
		if !ok {
			t.Fatal("there is no ResultError")
		}
		var cause shape
		succeed(t, failure.Value.Decode(&cause))
		equal(t, failure.Error(), "Circle 2.")
		same(t, cause, shape{Circle: new(2.0)})
	})
}

func TestAHostFunctionIsCheckedForItsDirection(t *testing.T) {
	for _, c := range []struct {
		declared string
		function any
		want     string
	}{
		{"unit -> [> `A | `B ]", func() string { return "B" }, ""},
		{"[< `A | `B ] -> unit", func(string) {}, ""},
		{"unit -> own", func() string { return "Own" }, ""},
		{"exn -> (int, string) result", func(*vm.Value) (int, error) { return 0, nil }, ""},
		{"[> `A ] list -> unit", func([]string) {}, "may have tags that Go cannot name"},
		{"unit -> [< `A | `B ]", func() string { return "A" }, "lets the caller leave out tags"},
		{"unit -> (int, own) result", func() (int, error) { return 0, nil }, "the Go type error does not match the ML type Host.own"},
	} {
		p, err := compiler.CompileString("s.ml", "let f = Host.f", compiler.Options{Host: "type own = private Own\nval f : " + c.declared, Export: true})
		succeed(t, err)
		m, err := vm.New(p, vm.Config{Functions: map[string]any{"f": c.function}})
		if c.want != "" {
			fails(t, err, c.want)
			continue
		}
		succeed(t, err)
		succeed(t, m.Run(t.Context()))
		if reflect.TypeOf(c.function).NumIn() == 0 {
			equal(t, call[string](t, m, "f", nil), c.function.(func() string)())
		}
		succeed(t, m.Close())
	}
}

func TestAConstructorMayHoldAHandleOrAValueOfGos(t *testing.T) {
	type connection struct{ port int }
	type event struct {
		Opened *connection
		Failed *vm.Value
	}
	p := script("type connection val port : connection -> int", `type event = Opened of Host.connection | Failed of exn
let port = function Opened c -> Host.port c | Failed _ -> 0
let same (e : event) = e
let failed = Failed Not_found`)()
	config := vm.Config{Functions: map[string]any{"port": func(c *connection) int { return c.port }}}
	onMachines(t, p, config, func(t *testing.T, m *vm.Machine) {
		opened := event{Opened: &connection{80}}
		equal(t, call[int](t, m, "port", opened), 80)
		equal(t, call[event](t, m, "same", opened), opened)
		equal(t, call[event](t, m, "same", call[event](t, m, "failed")).Failed.String(), "Not_found")
	})
}

func TestAFuncIsCheckedForItsDirectionBeforeItCrosses(t *testing.T) {
	onMachines(t, variants(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		fails(t, m.Call(t.Context(), nil, "ignore_maker", func() []string { return nil }), "does not match")
		fails(t, m.Call(t.Context(), nil, "ignore_maker", func() []vm.Variant { return nil }), "Script.Safe.t is private")
		// The other way, any Error is an error.
		var paint func(int) error
		succeed(t, m.Call(t.Context(), &paint, "paint"))
		succeed(t, paint(0))
		failure, _ := errors.AsType[*vm.ResultError](paint(1))
		equal(t, failure.Value.String(), "Circle 1.")
	})
}

func TestTooFewArgumentsAreAnError(t *testing.T) {
	onMachines(t, variants(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		ctx := t.Context()
		fails(t, m.Call(ctx, nil, "add", 1), "add has type int -> int -> int, and needs more arguments than 1")
		fails(t, m.Call(ctx, nil, "add"), "needs more arguments than 0")
		partial := call[*vm.Value](t, m, "add", 1)
		fails(t, partial.Call(ctx, nil), "needs more arguments than 0")
		succeed(t, partial.Decode(nil))
		// A function that happens to be the result is no sign of a mistake.
		succeed(t, m.Call(ctx, nil, "id", partial))
		equal(t, call[struct{ Contents int }](t, m, "calls").Contents, 0)
	})
}

var staged = script("", `
let listeners = ref 0
let subscribe n = listeners := !listeners + n; fun () -> decr listeners
let pad ?(width = 8) (left, right) text = ignore (width + left + right + String.length text)
let hub = object
  method subscribe n = subscribe n
  method add a b = listeners := a + b
end
`)

func TestAFunctionThatWorksAndReturnsAnotherNeedsNoResult(t *testing.T) {
	onMachines(t, staged(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		ctx := t.Context()
		hub := call[*vm.Value](t, m, "hub")
		succeed(t, m.Call(ctx, nil, "subscribe", 1))
		succeed(t, hub.Send(ctx, nil, "subscribe", 2))
		equal(t, call[struct{ Contents int }](t, m, "listeners").Contents, 3)

		fails(t, hub.Send(ctx, nil, "add"), "needs more arguments")
		fails(t, hub.Send(ctx, nil, "add", 1), "needs more arguments")
		args := []any{nil, []any{1, 2}}
		for n := range len(args) + 1 {
			fails(t, m.Call(ctx, nil, "pad", args[:n]...), "needs more arguments")
		}
	})
}
