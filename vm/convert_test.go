package vm_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"testing"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/omlvm/omlvm/vm"
)

var conversions = script("", `
type point = { x : float; y : float }
type 'a tree = { label : 'a; sub_trees : 'a tree list }
type account = { name : string; mutable cents : int; at : point option; tags : (string * bool) array }
type shape = Dot | Circle of float
type ring = { mutable next : ring option }
let int (x : int) = x
let char (x : char) = x
let int32 (x : int32) = x
let int64 (x : int64) = x
let bytes (x : bytes) = x
let floats (x : float array) = x
let nested (x : int option option list) = x
let point (x : point) = x
let tree (x : string tree) = x
let account (x : account) = x
let ring (x : ring) = x
let id x = x
let pair x y = (x, y)
let same (x : 'a) (y : 'a) = x = y
let show a = Printf.sprintf "%s %d %s %d" a.name a.cents
  (match a.at with Some p -> string_of_float (p.x -. p.y) | None -> "-") (Array.length a.tags)
let sum = Array.fold_left ( +. ) 0.
let greet ?(greeting = "hello") ~name () = greeting ^ " " ^ name
let circle r = Circle r
let radius = function Dot -> 0. | Circle r -> r
let table () = Hashtbl.create 1
let add = Hashtbl.replace
let find = Hashtbl.find_opt
let rec endless = 1 :: endless
let loop = let r = { next = None } in r.next <- Some r; r
let doubled = let a = Array.make 1000 "text" in let b = Array.make 1000 a in Array.make 1000 b
let forged : string list = Obj.magic [| 1; 2; 3 |]
let ballast () = Array.make 100_000 0
let collect = Gc.full_major
module Inner = struct let ( +++ ) a b = a + b end

class type named = object method name : string end
class counter ?(step = 1) name = object (_ : 'self)
  val mutable n = 0
  method name : string = name
  method bump times = n <- n + step * times; n
  method above (other : 'self) = n > other#bump 0
  method twice : 'a. 'a -> 'a list = fun x -> [x; x]
end
class origin = object method name = "origin" end
class virtual figure = object method virtual area : float end
let closed (o : named) = o#name
let opened o = o#bump 1 + 100
`)

type point struct{ X, Y float64 }

type tree struct {
	Label    string
	SubTrees []tree
}

type tag struct {
	Name string
	Set  bool
}

type account struct {
	Tags    []tag
	Owner   string `ml:"name"`
	Cents   int64
	At      *point
	Ignored int `ml:"-"`
}

type ring struct{ Next *ring }

func TestValuesRoundTrip(t *testing.T) {
	cases := []struct {
		function string
		value    any
	}{
		{"int", int64(math.MaxInt64 >> 1)}, {"int", int8(-128)}, {"char", byte(200)}, {"int32", int32(math.MinInt32)},
		{"int64", int64(math.MinInt64)}, {"bytes", []byte("a\x00b")}, {"bytes", ""},
		{"floats", []float64{1.5, -2}}, {"floats", []float32{}}, {"floats", []any{1.5}},
		{"nested", []**int{nil, new((*int)(nil)), new(new(3))}},
		{"point", point{1, 2}}, {"point", &point{1, 2}}, {"point", map[string]float64{"x": 1, "y": 2}},
		{"tree", tree{"a", []tree{{"b", []tree{}}, {"c", []tree{}}}}},
		{"account", account{Owner: "ann", Cents: -5, At: &point{3, 4}, Tags: []tag{{"x", true}}}},
		{"account", map[string]any{"name": "bo", "cents": 1, "at": nil, "tags": []any{[]any{"y", false}}}},
		{"id", true}, {"id", struct{}{}}, {"id", [][]string{{"a"}, {}}}, {"id", tag{"t", true}}, {"id", new(2.5)},
	}
	onMachines(t, conversions(), vm.Config{Stress: 1}, func(t *testing.T, m *vm.Machine) {
		for _, c := range cases {
			result := reflect.New(reflect.TypeOf(c.value))
			succeed(t, m.Call(t.Context(), result.Interface(), c.function, c.value))
			if diff := cmp.Diff(c.value, result.Elem().Interface()); diff != "" {
				t.Errorf("%s: %s", c.function, diff)
			}
		}
	})
}

func randomTree(random *rand.Rand, depth int) tree {
	node := tree{fmt.Sprint(random.Uint64() >> random.IntN(64)), make([]tree, random.IntN(depth+1))}
	for i := range node.SubTrees {
		node.SubTrees[i] = randomTree(random, depth-1)
	}
	return node
}

func TestRandomTreesRoundTripThroughCollections(t *testing.T) {
	onMachines(t, conversions(), vm.Config{Stress: 7}, func(t *testing.T, m *vm.Machine) {
		for seed := range uint64(30) {
			want := randomTree(rand.New(rand.NewPCG(seed, 0)), 5)
			if diff := cmp.Diff(want, call[tree](t, m, "tree", want)); diff != "" {
				t.Fatalf("seed %d: %s", seed, diff)
			}
		}
	})
}

func TestMLSeesWhatGoSent(t *testing.T) {
	onMachines(t, conversions(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[string](t, m, "show", account{Owner: "ann", Cents: 7, At: &point{5, 2}, Tags: make([]tag, 2)}), "ann 7 3. 2")
		equal(t, call[float64](t, m, "sum", []float64{1, 2, 4}), 7)
		equal(t, call[string](t, m, "greet", nil, "you", nil), "hello you")
		equal(t, call[string](t, m, "greet", "bye", "you", nil), "bye you")
		equal(t, call[int](t, m, "Inner.+++", 1, 2), 3)
		equal(t, fmt.Sprintf("%#v", call[any](t, m, "pair", 1, []string{"a"})), `[]interface {}{1, []interface {}{"a"}}`)
		equal(t, len(call[[]int](t, m, "id", make([]int, 200_000))), 200_000)
	})
}

func TestMismatchesAreErrors(t *testing.T) {
	cycle := &ring{}
	cycle.Next = cycle
	cases := []struct {
		want, function string
		result         any
		args           []any
	}{
		{`no value "absent"`, "absent", nil, nil},
		{"argument 1 of int: the Go type string does not match the ML type int", "int", nil, []any{"1"}},
		{"the Go type bool does not match the ML type int", "int", new(bool), []any{1}},
		{"nil does not match the ML type int", "int", nil, []any{nil}},
		{"4611686018427387904 does not fit the ML type int", "int", nil, []any{int64(1) << 62}},
		{"18446744073709551615 does not fit the ML type int64", "int64", nil, []any{uint64(math.MaxUint64)}},
		{"256 does not fit the ML type char", "char", nil, []any{256}},
		{"-1 does not fit the Go type uint", "int", new(uint), []any{-1}},
		{"needs a pointer, not int", "int", 0, []any{1}},
		{"int has type int -> int, and cannot take 2 arguments", "int", nil, []any{1, 2}},
		{"element 1: the Go type int does not match the ML type float", "floats", nil, []any{[]any{1.0, 2}}},
		{"no exported field for y", "point", nil, []any{struct{ X float64 }{}}},
		{"has 3 exported fields, not 2", "pair", new(struct{ X, Y, Z int }), []any{1, 2}},
		{"the map has no key y", "point", nil, []any{map[string]any{"x": 1.0, "z": 2.0}}},
		{"the pointer is nil", "point", nil, []any{(*point)(nil)}},
		{"argument 2 of same: the Go type string does not match the ML type int", "same", nil, []any{1, "a"}},
		{"the Go type chan int does not match", "id", nil, []any{make(chan int)}},
		{"the Value is nil", "id", nil, []any{(*vm.Value)(nil)}},
		{"cyclic", "ring", nil, []any{cycle}},
		{"cyclic", "loop", new(ring), nil},
		{"cyclic", "endless", new([]int), nil},
		{"too large", "doubled", new([][][]string), nil},
		{"not of type string list", "forged", new([]string), nil},
	}
	onMachines(t, conversions(), vm.Config{MaxHeap: 16 << 20}, func(t *testing.T, m *vm.Machine) {
		for _, c := range cases {
			fails(t, m.Call(t.Context(), c.result, c.function, c.args...), c.want)
		}
		equal(t, call[int](t, m, "int", 1), 1)
	})
}

func TestHandlesKeepTheirValuesAndTypes(t *testing.T) {
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		m, ctx := start(t, conversions(), config), t.Context()
		circle, table := call[*vm.Value](t, m, "circle", 2.5), call[*vm.Value](t, m, "table", nil)
		succeed(t, m.Call(ctx, nil, "add", table, "key", circle))
		succeed(t, m.Call(ctx, nil, "collect", nil))
		equal(t, table.Type(), "(string, Script.shape) Stdlib.Hashtbl.t")
		equal(t, call[float64](t, m, "radius", call[any](t, m, "find", table, "key")), 2.5)
		fails(t, m.Call(ctx, nil, "add", table, 1, circle), "int does not match the ML type string")
		fails(t, m.Call(ctx, nil, "radius", table), "but Script.shape is expected")
		fails(t, start(t, conversions(), config).Call(ctx, nil, "radius", circle), "another machine")

		id, err := m.Lookup("id")
		succeed(t, err)
		var partial *vm.Value
		succeed(t, id.Call(ctx, &partial, call[*vm.Value](t, m, "pair", 1)))
		succeed(t, id.Call(ctx, nil, "still polymorphic"))
		var both struct{ A, B int }
		succeed(t, partial.Call(ctx, &both, 2))
		equal(t, both.A*10+both.B, 12)

		circle.Release()
		circle.Release()
		fails(t, circle.Decode(new(any)), "released")
		succeed(t, m.Close())
		fails(t, id.Call(ctx, nil, 1), "closed")
		id.Release()
	})
}

func TestDroppedHandlesAreFreed(t *testing.T) {
	onMachines(t, conversions(), vm.Config{MaxHeap: 8 << 20}, func(t *testing.T, m *vm.Machine) {
		for range 30 { // 24 MB in all
			call[*vm.Value](t, m, "ballast", nil)
			cleaned := make(chan struct{})
			runtime.AddCleanup(new(time.Time), func(c chan struct{}) { close(c) }, cleaned)
			runtime.GC()
			<-cleaned
		}
	})
}

func TestObjects(t *testing.T) {
	onMachines(t, conversions(), vm.Config{Stress: 1}, func(t *testing.T, m *vm.Machine) {
		ctx := t.Context()
		a, err := m.NewObject(ctx, "counter", 10, "a")
		succeed(t, err)
		b, err := m.NewObject(ctx, "counter", nil, "b")
		succeed(t, err)
		origin, err := m.NewObject(ctx, "origin")
		succeed(t, err)
		var n int
		var above bool
		succeed(t, a.Send(ctx, &n, "bump", 3))
		succeed(t, a.Send(ctx, &above, "above", b))
		equal(t, fmt.Sprint(n, above), "30 true")
		succeed(t, a.Send(ctx, new([]int), "twice", 1))
		succeed(t, a.Send(ctx, new([]string), "twice", "polymorphic"))
		equal(t, call[string](t, m, "closed", a)+call[string](t, m, "closed", origin), "aorigin")
		equal(t, call[int](t, m, "opened", b), 101)

		fails(t, m.Call(ctx, nil, "opened", origin), "has type Script.origin, but < bump : int -> int; .. > is expected")
		fails(t, a.Send(ctx, nil, "above", origin), "but Script.counter is expected")
		fails(t, origin.Send(ctx, nil, "bump", 1), "has no method bump")
		_, err = m.NewObject(ctx, "counter", "a")
		fails(t, err, "takes 2 arguments, not 1")
		_, err = m.NewObject(ctx, "figure")
		fails(t, err, `no class "figure"`)
	})
}
