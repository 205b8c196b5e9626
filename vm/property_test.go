package vm_test

import (
	"flag"
	"fmt"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/vm"
)

var seeds = flag.Uint64("seeds", 4, "the number of random programs through which values cross")

// A trial is a random type and a value of it. The program has the value as a literal.
type trial struct {
	randomType
	sample
	number int
}

func (c trial) name(role string) string { return fmt.Sprint(role, c.number) }

// ML compares what Go gives it with the literal, and Go compares what the literal becomes.
const (
	trialHost   = "val give$N : unit -> $T\nval take$N : $T -> bool\n"
	trialScript = `let value$N : $T = $V
let is$N x = x = value$N
let boxed$N = Box value$N
let is_boxed$N x = x = boxed$N
let through_host$N () = give$N () = value$N && take$N value$N
`
	trialPrelude = `open Host
type 'a box = Box of 'a
let table l = let t = Hashtbl.create 1 in List.iter (fun (k, v) -> Hashtbl.add t k v) l; t
`
)

func TestRandomValuesOfRandomTypesCrossBothWays(t *testing.T) {
	for seed := range *seeds {
		g := &typeMaker{Rand: rand.New(rand.NewPCG(seed, 17))}
		g.declare("'a tree = Leaf | Node of 'a tree * 'a * 'a tree")
		var host, text strings.Builder
		config := vm.Config{Stress: 1 + int(seed%3), Functions: map[string]any{}}
		trials := make([]trial, 60)
		for i := range trials {
			typ := g.anyType(3)
			c := trial{typ, typ.pick(), i}
			fill := strings.NewReplacer("$N", fmt.Sprint(i), "$T", c.ml, "$V", c.literal)
			host.WriteString(fill.Replace(trialHost))
			text.WriteString(fill.Replace(trialScript))
			c.addHostFunctions(config.Functions)
			trials[i] = c
		}
		p := script(g.declarations.String()+host.String(), trialPrelude+text.String())()
		onMachines(t, p, config, func(t *testing.T, m *vm.Machine) {
			for _, c := range trials {
				c.check(t, m)
				if t.Failed() {
					t.Fatalf("seed %d: %s : %s\n%s", seed, c.literal, c.ml, &g.declarations)
				}
			}
		})
	}
}

func (c trial) addHostFunctions(functions map[string]any) {
	give := reflect.FuncOf(nil, []reflect.Type{c.goType}, false)
	functions[c.name("give")] = reflect.MakeFunc(give, func([]reflect.Value) []reflect.Value {
		return []reflect.Value{c.typed}
	}).Interface()
	take := reflect.FuncOf([]reflect.Type{c.goType}, []reflect.Type{reflect.TypeFor[bool]()}, false)
	functions[c.name("take")] = reflect.MakeFunc(take, func(in []reflect.Value) []reflect.Value {
		return []reflect.Value{reflect.ValueOf(reflect.DeepEqual(in[0].Interface(), c.typed.Interface()))}
	}).Interface()
}

func (c trial) check(t *testing.T, m *vm.Machine) {
	equal(t, call[bool](t, m, c.name("is"), c.typed.Interface()), true)
	equal(t, call[bool](t, m, c.name("through_host"), nil), true)
	got := reflect.New(c.goType)
	succeed(t, m.Call(t.Context(), got.Interface(), c.name("value")))
	same(t, got.Elem().Interface(), c.typed.Interface())
	if c.fitsVariant {
		boxed := variant("Box", c.generic)
		equal(t, call[bool](t, m, c.name("is_boxed"), boxed), true)
		same(t, call[vm.Variant](t, m, c.name("boxed")), boxed)
	}
	handle := call[*vm.Value](t, m, c.name("value"))
	equal(t, call[bool](t, m, c.name("is"), handle), true)
	if !strings.Contains(c.literal, "table") {
		equal(t, handle.String(), c.literal)
	}
}
