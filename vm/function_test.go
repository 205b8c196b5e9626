package vm_test

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

const hostInterface = `
type point = { x : float; y : float }
val add : int -> int -> int
val half : float -> float
val corners : point -> point list
val read : string -> string
val tick : unit -> unit
val apply : ('a -> 'b) -> 'a -> 'b
val ignoring : (unit -> unit) -> unit
val unused : int -> int`

var hosted = script(hostInterface, `
exception Mine of int
let add = Host.add
let half = Host.half
let width p = match Host.corners p with [a; b] -> b.Host.x -. a.x | _ -> nan
let read name = Host.read name
let caught name = try Host.read name with Failure why -> "caught " ^ why
let tick = Host.tick
let rec depth n = if n = 0 then 0 else 1 + Host.apply depth (n - 1)
let through () = try Host.apply (fun n -> raise (Mine n)) 7 with Mine n -> n
let inner n = raise (Mine n) + 1
let escape () = 1 + Host.apply inner 8
let rec spin () = spin ()
let swallowed () = (try Host.ignoring spin with _ -> ()); "went on"
let exits () = Host.ignoring (fun () -> exit 4); "went on"
`)

func hostFunctions() map[string]any {
	return map[string]any{
		"add":     func(a, b int) int { return a + b },
		"half":    func(x float64) (float64, error) { return x / 2, nil },
		"corners": func(p point) []point { return []point{{-p.X, -p.Y}, p} },
		"read": func(name string) ([]byte, error) {
			if name == "" {
				panic("no name")
			}
			return fs.ReadFile(fstest.MapFS{"a": {Data: []byte("text")}}, name)
		},
		"tick": func() {},
		"apply": func(ctx context.Context, f, x *vm.Value) (y *vm.Value, err error) {
			err = f.Call(ctx, &y, x)
			return y, err
		},
		"ignoring": func(f *vm.Value) { _ = f.Call(context.Background(), nil, nil) },
	}
}

func replacing(name string, function any) map[string]any {
	functions := hostFunctions()
	maps.Copy(functions, map[string]any{name: function})
	return functions
}

func TestHostFunctions(t *testing.T) {
	onMachines(t, hosted(), vm.Config{Functions: hostFunctions(), Stress: 1}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[int](t, m, "add", 2, -5), -3)
		equal(t, call[float64](t, m, "half", 3.0), 1.5)
		equal(t, call[float64](t, m, "width", point{2, 1}), 4)
		equal(t, call[string](t, m, "read", "a"), "text")
		equal(t, call[int](t, m, "depth", 50), 50)
		fails(t, m.Call(t.Context(), nil, "add", int64(1)<<61, int64(1)<<61), "does not fit the ML type int")
	})
}

// Plain functions are called without reflection, by code of their own.
func TestPlainFunctions(t *testing.T) {
	var noted []string
	p := script(`val mix : int -> int -> int -> float  val join : string -> string -> string
		val long : string -> bool  val note : string -> unit  val refuse : float -> unit`, `
		let all () = Host.note "a"; (Host.mix 1 2 3, Host.join "b" "c", Host.long "d", try Host.refuse 1.5; "" with Failure s -> s)`)
	functions := map[string]any{
		"mix":    func(a, b, c int) float64 { return float64(100*a + 10*b + c) },
		"join":   func(a, b string) (string, error) { return a + b, nil },
		"long":   func(s string) bool { return len(s) > 0 },
		"note":   func(s string) { noted = append(noted[:0], s) },
		"refuse": func(x float64) error { return fmt.Errorf("not %v", x) },
	}
	onMachines(t, p(), vm.Config{Functions: functions, Stress: 1}, func(t *testing.T, m *vm.Machine) {
		equal(t, fmt.Sprint(call[any](t, m, "all", nil), noted), "[123 bc true not 1.5] [a]")
	})
}

func TestErrorsCrossBothWays(t *testing.T) {
	onMachines(t, hosted(), vm.Config{Functions: hostFunctions()}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[string](t, m, "caught", "b"), "caught open b: file does not exist")
		equal(t, call[string](t, m, "caught", ""), "caught panic: no name")
		equal(t, errors.Is(m.Call(t.Context(), nil, "read", "b"), fs.ErrNotExist), true)
		equal(t, call[int](t, m, "through", nil), 7)

		exception, raised := errors.AsType[*vm.Exception](m.Call(t.Context(), nil, "escape", nil))
		if !raised {
			t.Fatal("there is no exception")
		}
		equal(t, exception.Text, "Script.Mine(8)")
		var places []string
		for _, frame := range exception.Backtrace {
			places = append(places, fmt.Sprintf("%s %s:%d", frame.Function, frame.File, frame.Line))
		}
		equal(t, strings.Join(places, ", "), "inner script.ml:11, escape script.ml:12")
		fails(t, m.Call(t.Context(), nil, "depth", 1_000_000), "Stack_overflow")
	})
}

func TestAHostFunctionCannotSwallowAStop(t *testing.T) {
	onEngines(t, vm.Config{Functions: hostFunctions()}, func(t *testing.T, config vm.Config) {
		ctx, cancel := context.WithCancel(t.Context())
		config.Functions = replacing("ignoring", func(f *vm.Value) {
			go cancel()
			_ = f.Call(context.Background(), nil, nil)
		})
		equal(t, start(t, hosted(), config).Call(ctx, nil, "swallowed", nil), context.Canceled)

		config.Functions, config.MaxSteps = hostFunctions(), 100_000
		m := start(t, hosted(), config)
		equal(t, m.Call(t.Context(), nil, "swallowed", nil), vm.ErrStepLimit)
		fails(t, m.Call(t.Context(), nil, "exits", nil), "exited with status 4")
	})
}

func TestACallbackHasItsOwnContext(t *testing.T) {
	var nested error
	functions := replacing("ignoring", func(ctx context.Context, f *vm.Value) {
		ctx, cancel := context.WithCancel(ctx)
		go cancel()
		nested = f.Call(ctx, nil, nil)
	})
	onMachines(t, hosted(), vm.Config{Functions: functions}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[string](t, m, "swallowed", nil), "went on")
		equal(t, nested, context.Canceled)
	})
}

func TestARunningMachineStaysOpen(t *testing.T) {
	var m *vm.Machine
	m = start(t, hosted(), vm.Config{Functions: replacing("tick", func() error { return m.Close() })})
	fails(t, m.Call(t.Context(), nil, "tick", nil), "cannot be closed")
}

func TestWrongGoFunctionsAreRefusedAtOnce(t *testing.T) {
	for _, c := range []struct {
		name     string
		function any
		want     string
	}{
		{"add", nil, "Host.add : int -> int -> int: Config.Functions has no function of that name"},
		{"add", func(int) int { return 0 }, "takes 1 arguments, not 2"},
		{"add", func(int, string) int { return 0 }, "argument 2: the Go type string does not match the ML type int"},
		{"add", func(int, int) {}, "returns no value"},
		{"add", func(...int) int { return 0 }, "variadic"},
		{"half", func(float64) int { return 0 }, "the result: the Go type int"},
		{"apply", func(*vm.Value, int) *vm.Value { return nil }, "the Go type int does not match the ML type 'a"},
	} {
		_, err := vm.New(hosted(), vm.Config{Functions: replacing(c.name, c.function)})
		fails(t, err, c.want)
	}
	m := start(t, hosted(), vm.Config{Functions: replacing("apply", func(_, x *vm.Value) *vm.Value { return x })})
	fails(t, m.Call(t.Context(), nil, "depth", 1), "but 'b is expected")
}

func TestMisuseOfTheHostIsACompileError(t *testing.T) {
	for _, c := range []struct{ host, text, file, want string }{
		{hostInterface, `let _ = Host.add 1 "2"`, "script.ml", "string"},
		{hostInterface, `let _ = Host.absent`, "script.ml", "Unbound value Host.absent"},
		{`external f : int -> int = "sys_exit"`, "", "host.mli", "not an external"},
		{"module M : Map.S", "", "host.mli", "written out"},
		{"class c : object end", "", "host.mli", "not classes"},
		{"val cell : 'a ref", "", "host.mli", "generalized"},
		{"val f : nothing -> int", "", "host.mli", "nothing"},
	} {
		_, err := compiler.CompileString("script.ml", c.text, compiler.Options{Host: c.host})
		fails(t, err, c.want)
		if d, ok := errors.AsType[*compiler.Diagnostic](err); !ok || d.File != c.file {
			t.Errorf("%v is not a diagnostic about %s", err, c.file)
		}
	}
}

func TestExportsOfSeveralFiles(t *testing.T) {
	sources := fstest.MapFS{
		"lib.mli":    {Data: []byte("type t val make : int -> t val get : t -> int")},
		"lib.ml":     {Data: []byte("type t = int let make n = n let get n = n let secret = 1")},
		"my main.ml": {Data: []byte("let double t = 2 * Lib.get t")},
	}
	p, err := compiler.CompileFiles([]string{"lib.ml", "my main.ml"}, compiler.Options{FS: sources, Export: true})
	succeed(t, err)
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		m := load(t, p.Strip(), config)
		fails(t, m.Call(t.Context(), nil, "Lib.make", 4), "only once Run has returned nil")
		succeed(t, m.Run(t.Context()))
		fails(t, m.Run(t.Context()), "already been run")
		equal(t, call[int](t, m, "double", call[*vm.Value](t, m, "Lib.make", 4)), 8)
		fails(t, m.Call(t.Context(), nil, "double", 4), "does not match the ML type Lib.t")
		fails(t, m.Call(t.Context(), nil, "Lib.secret"), "no value")
	})
}
