package vm_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"sync"
	"testing"
	"time"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

const dataText = `
type user = { id : int; name : string }
type period = { start : float; length : float }
let keys (l : (string * int) list) = String.concat "," (List.map fst l)
let pairs (l : ((int * bool) * unit) list) = List.map fst l
let shadowed = ["a", 1; "b", 2; "a", 3]
let shadowing = let t = Hashtbl.create 1 in List.iter (fun (k, v) -> Hashtbl.add t k v) shadowed; t
let same_as_added (t : (string, int) Hashtbl.t) l =
  let added = Hashtbl.create 1 in
  List.iter (fun (k, v) -> Hashtbl.add added k v) l;
  t = added && List.for_all (fun (k, v) -> Hashtbl.find t k = v) l
let change (t : (int, string) Hashtbl.t) =
  Hashtbl.remove t 1;
  Hashtbl.iter (fun k _ -> if k = 2 then for i = 10 to 99 do Hashtbl.replace t i "new" done) t;
  Hashtbl.filter_map_inplace (fun k v -> if k > 10 then None else Some v) t;
  t
module Own = Hashtbl.Make (struct type t = int let equal = ( = ) let hash _ = 0 end)
let own (_ : int Own.t) = ()
let rec endless = (1, 1) :: endless
let sparse () : (int, int) Hashtbl.t array = Array.make 100 (Hashtbl.create 100_000)
let id x = x
let later p = { p with start = p.start +. p.length }
let seconds (x : float) = x
let nanoseconds (x : int) = x
let rename u = { u with name = u.name ^ "!" }
`

var data = sync.OnceValue(func() *bytecode.Program { return dataIn("4.13") })

func dataIn(edition string) *bytecode.Program {
	p, err := compiler.CompileString("script.ml", dataText, compiler.Options{OCaml: edition, Export: true})
	if err != nil {
		panic(err)
	}
	return p
}

func TestMapsAreAssociationLists(t *testing.T) {
	type key struct {
		N   int
		Set bool
	}
	onMachines(t, data(), vm.Config{Stress: 1}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[string](t, m, "keys", map[string]int{"d": 0, "b": 0, "e": 0, "a": 0, "c": 0}), "a,b,c,d,e")
		equal(t, call[string](t, m, "keys", map[string]int(nil)), "")
		same(t, call[[]key](t, m, "pairs", map[key]struct{}{{1, true}: {}, {1, false}: {}, {-1, true}: {}}), []key{{-1, true}, {1, false}, {1, true}})
		same(t, call[map[string]int](t, m, "shadowed"), map[string]int{"a": 1, "b": 2})
		same(t, call[map[int]string](t, m, "id", map[int]string{1: "a"}), map[int]string{1: "a"})

		ctx := t.Context()
		fails(t, m.Call(ctx, nil, "keys", map[string]any{"k": "v"}), `key "k": the Go type string does not match the ML type int`)
		fails(t, m.Call(ctx, nil, "keys", map[int]int{}), "the keys: the Go type int does not match the ML type string")
		fails(t, m.Call(ctx, new(map[any]int), "shadowed"), "a key must be a number")
		fails(t, m.Call(ctx, nil, "own", map[int]int{}), "does not match the ML type int Script.Own.t")
	})
}

func TestATableFromGoIsTheOneThatMLWouldMake(t *testing.T) {
	for _, edition := range []string{"4.13", "5.3"} {
		onMachines(t, dataIn(edition), vm.Config{Stress: 5}, func(t *testing.T, m *vm.Machine) {
			for _, size := range []int{0, 1, 32, 33, 64, 65, 300} {
				table := map[string]int{}
				for i := range size {
					table[fmt.Sprint("key", i)] = i
				}
				equal(t, call[bool](t, m, "same_as_added", table, table), true)
			}
			same(t, call[map[int]string](t, m, "change", map[int]string{1: "a", 2: "b"}), map[int]string{2: "b", 10: "new"})
			same(t, call[map[string]int](t, m, "shadowing"), map[string]int{"a": 3, "b": 2})
		})
	}
}

func TestMapsAreBoundedByTheLimits(t *testing.T) {
	big := map[int]int{}
	for i := range 100_000 {
		big[i] = i
	}
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		for limit, want := range map[*vm.Config]error{{MaxSteps: 50_000}: vm.ErrStepLimit, {MaxHeap: 1 << 20}: vm.ErrHeapLimit} {
			limit.Engine = config.Engine
			equal(t, start(t, data(), *limit).Call(t.Context(), nil, "id", big), want)
		}
		config.MaxHeap = 16 << 20
		m := start(t, data(), config)
		fails(t, m.Call(t.Context(), new(map[int]int), "endless"), "cyclic")
		fails(t, m.Call(t.Context(), new([]map[int]int), "sparse", nil), "too large")
		if err := m.Call(&endingContext{Context: t.Context()}, nil, "id", big); !errors.Is(err, context.Canceled) {
			t.Errorf("a conversion outlives its context: %v", err)
		}
	})
}

// An endingContext is alive when a call starts, and has ended whenever it is looked at again.
type endingContext struct {
	context.Context
	started bool
}

func (*endingContext) Done() <-chan struct{} {
	done := make(chan struct{})
	close(done)
	return done
}

func (c *endingContext) Err() error {
	if !c.started {
		c.started = true
		return nil
	}
	return context.Canceled
}

func TestTimesAndDurations(t *testing.T) {
	type period struct {
		Start  time.Time
		Length time.Duration
	}
	noon := time.Date(2024, 2, 29, 12, 0, 0, 123_456_000, time.FixedZone("east", 3600))
	onMachines(t, data(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[period](t, m, "later", period{noon, 90 * time.Second}), period{noon.Add(90 * time.Second).UTC(), 90 * time.Second})
		equal(t, call[float64](t, m, "seconds", time.Unix(-2, 500_000_000)), -1.5)
		equal(t, call[time.Time](t, m, "seconds", -1.5), time.Unix(-2, 500_000_000).UTC())
		equal(t, call[float64](t, m, "seconds", 1500*time.Millisecond), 1.5)
		equal(t, call[time.Time](t, m, "id", time.Time{}).IsZero(), true)
		equal(t, call[time.Time](t, m, "nanoseconds", noon.Add(1)), noon.Add(1).UTC())
		equal(t, call[int](t, m, "nanoseconds", time.Second), 1e9)

		ctx := t.Context()
		fails(t, m.Call(ctx, nil, "nanoseconds", time.Date(2554, 1, 1, 0, 0, 0, 0, time.UTC)), "does not fit the ML type int")
		for _, seconds := range []float64{math.NaN(), math.Inf(-1), 1e19} {
			fails(t, m.Call(ctx, new(time.Time), "seconds", seconds), "does not fit the Go type time.Time")
			fails(t, m.Call(ctx, new(time.Duration), "seconds", seconds), "does not fit the Go type time.Duration")
		}
	})
}

func TestAStructMayHaveMoreFieldsThanTheRecord(t *testing.T) {
	type Model struct {
		ID   int
		Name string
	}
	type base struct{ ID int }
	type wide struct {
		base
		Name   string
		Login  string `ml:"name"`
		Secret chan int
	}
	type linked struct {
		*Model
		Name string
	}
	type skipping struct {
		Model `ml:"-"`
	}
	type unexported struct {
		*base
		Name string
	}
	onMachines(t, data(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		ctx := t.Context()
		got := wide{Name: "kept"}
		succeed(t, m.Call(ctx, &got, "rename", wide{base: base{7}, Name: "no", Login: "ann"}))
		equal(t, got, wide{base: base{7}, Name: "kept", Login: "ann!"})
		same(t, call[linked](t, m, "rename", linked{&Model{1, "hidden"}, "bo"}), linked{&Model{ID: 1}, "bo!"})
		fails(t, m.Call(ctx, nil, "rename", linked{}), "the embedded pointer that leads to id is nil")
		fails(t, m.Call(ctx, nil, "rename", skipping{}), "no exported field for id")
		fails(t, m.Call(ctx, new(unexported), "rename", Model{}), "no exported field for id")
	})
}

func TestAFileOfVersion1ConvertsAsItDid(t *testing.T) {
	p, err := bytecode.Decode("exports-v1.omlb", []byte(readFile(t, "testdata/exports-v1.omlb")))
	succeed(t, err)
	same(t, vm.Exports(p)[0], vm.Export{Name: "circle", Type: "float -> Exports.shape"})
	onMachines(t, p, vm.Config{}, func(t *testing.T, m *vm.Machine) {
		type point struct{ X, Y int }
		equal(t, call[point](t, m, "swap", point{1, 2}), point{2, 1})
		equal(t, call[float64](t, m, "radius", call[any](t, m, "circle", 2.0)), 2)
		equal(t, call[int](t, m, "size", call[any](t, m, "table", nil)), 0)
		equal(t, call[*vm.Value](t, m, "sign", 1).String(), "<abstr>")
		// Its tables have another layout, which a map must not be given.
		fails(t, m.Call(t.Context(), nil, "size", map[string]int{}), "does not match the ML type")
		fails(t, m.Call(t.Context(), nil, "radius", "Dot"), "does not match the ML type")
	})
}
