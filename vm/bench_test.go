package vm_test

// These benchmarks time the crossings between Go and a script, beside gopher-lua and goja. Each
// system has its script compiled beforehand, and is used by its quickest public API.

import (
	"context"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/dop251/goja"
	lua "github.com/yuin/gopher-lua"
	"github.com/yuin/gopher-lua/parse"

	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/vm"
)

var calls = script("val add : int -> int -> int", `
let add a b = a + b
let adds n = for i = 1 to n do ignore (Host.add i 1) done
`)

const luaCalls = `
function add(a, b) return a + b end
function adds(n)
	local host_add = host_add
	for i = 1, n do host_add(i, 1) end
end`

const gojaCalls = `
function add(a, b) { return a + b }
function adds(n) {
	const f = hostAdd
	for (let i = 1; i <= n; i++) f(i, 1)
}`

func callConfig() vm.Config {
	return vm.Config{Functions: map[string]any{"add": func(a, b int) int { return a + b }}}
}

func benchmarkEngines(b *testing.B, config vm.Config, run func(*testing.B, vm.Config)) {
	for _, name := range []string{"native", "interp"} {
		var works bool
		if config.Engine, works = engines()[name]; works {
			b.Run(name, func(b *testing.B) { run(b, config) })
		}
	}
}

// benchmarkContexts runs a benchmark under a context that is never done, and under one that could be.
func benchmarkContexts(b *testing.B, run func(*testing.B, context.Context)) {
	b.Run("background", func(b *testing.B) { run(b, context.Background()) })
	b.Run("cancellable", func(b *testing.B) { run(b, b.Context()) })
}

// reportCPU adds a figure that other processes disturb less than the elapsed time. It includes
// the work of Go's collector.
func reportCPU(b *testing.B, begin time.Duration) {
	b.ReportMetric(float64(host.ProcessTime()-begin)/float64(b.N), "cpu-ns/op")
}

// must is succeed for a timed loop, where t.Helper would cost more than what is timed.
func must(b *testing.B, err error) {
	if err != nil {
		b.Fatal(err)
	}
}

func compileLua(b *testing.B) *lua.FunctionProto {
	chunk, err := parse.Parse(strings.NewReader(luaCalls), "calls")
	succeed(b, err)
	proto, err := lua.Compile(chunk, "calls")
	succeed(b, err)
	return proto
}

// smallLua makes a state soonest: it has no library, and its stacks grow on demand. Calls are quicker
// with stacks of a fixed size.
var (
	smallLua = lua.Options{SkipOpenLibs: true, RegistrySize: 128, RegistryMaxSize: 1 << 20, MinimizeStackMemory: true}
	fixedLua = lua.Options{SkipOpenLibs: true}
)

func luaAdd(l *lua.LState) int {
	l.Push(l.CheckNumber(1) + l.CheckNumber(2))
	return 1
}

func newLua(ctx context.Context, b *testing.B, proto *lua.FunctionProto, options lua.Options) *lua.LState {
	state := lua.NewState(options)
	if ctx.Done() != nil {
		state.SetContext(ctx)
	}
	state.Register("host_add", luaAdd)
	state.Push(state.NewFunctionFromProto(proto))
	must(b, state.PCall(0, 0, nil))
	return state
}

// newGoja takes no context. A host interrupts a runtime from another goroutine, which costs its
// calls nothing, so goja is timed alike under both contexts.
func newGoja(b *testing.B, program *goja.Program) *goja.Runtime {
	js := goja.New()
	must(b, js.Set("hostAdd", func(call goja.FunctionCall) goja.Value {
		return js.ToValue(call.Argument(0).ToInteger() + call.Argument(1).ToInteger())
	}))
	_, err := js.RunProgram(program)
	must(b, err)
	return js
}

func compileGoja() *goja.Program { return goja.MustCompile("calls", gojaCalls, true) }

func gojaFunction(b *testing.B, js *goja.Runtime, name string) goja.Callable {
	f, isFunction := goja.AssertFunction(js.Get(name))
	if !isFunction {
		b.Fatal("there is no function", name)
	}
	return f
}

// BenchmarkNewMachine makes a machine with one host function, runs its top level and closes it.
func BenchmarkNewMachine(b *testing.B) {
	benchmarkContexts(b, func(b *testing.B, ctx context.Context) {
		benchmarkEngines(b, callConfig(), func(b *testing.B, config vm.Config) {
			p := calls()
			defer reportCPU(b, host.ProcessTime())
			for b.Loop() {
				m, err := vm.New(p, config)
				must(b, err)
				must(b, m.Run(ctx))
				must(b, m.Close())
			}
		})
		b.Run("gopher-lua", func(b *testing.B) {
			proto := compileLua(b)
			defer reportCPU(b, host.ProcessTime())
			for b.Loop() {
				newLua(ctx, b, proto, smallLua).Close()
			}
		})
		b.Run("goja", func(b *testing.B) {
			program := compileGoja()
			defer reportCPU(b, host.ProcessTime())
			for b.Loop() {
				newGoja(b, program)
			}
		})
	})
}

// BenchmarkGoCallsML passes two of Go's integers, and takes the result as one.
func BenchmarkGoCallsML(b *testing.B) {
	benchmarkContexts(b, func(b *testing.B, ctx context.Context) {
		benchmarkEngines(b, callConfig(), func(b *testing.B, config vm.Config) {
			add, err := start(b, calls(), config).Lookup("add")
			succeed(b, err)
			sum := 0
			defer reportCPU(b, host.ProcessTime())
			for b.Loop() {
				must(b, add.Call(ctx, &sum, sum, 1))
			}
			counted(b, sum)
		})
		b.Run("gopher-lua", func(b *testing.B) {
			state := newLua(ctx, b, compileLua(b), fixedLua)
			add := state.GetGlobal("add")
			sum := 0
			defer reportCPU(b, host.ProcessTime())
			for b.Loop() {
				state.Push(add)
				state.Push(lua.LNumber(sum))
				state.Push(lua.LNumber(1))
				must(b, state.PCall(2, 1, nil))
				sum = state.ToInt(-1)
				state.Pop(1)
			}
			counted(b, sum)
		})
		b.Run("goja", func(b *testing.B) {
			js := newGoja(b, compileGoja())
			add := gojaFunction(b, js, "add")
			sum := 0
			defer reportCPU(b, host.ProcessTime())
			for b.Loop() {
				result, err := add(goja.Undefined(), js.ToValue(sum), js.ToValue(1))
				must(b, err)
				sum = int(result.ToInteger())
			}
			counted(b, sum)
		})
	})
}

func counted(b *testing.B, sum int) {
	if sum != b.N {
		b.Errorf("%d calls have counted to %d", b.N, sum)
	}
}

// BenchmarkMLCallsGo calls a function of two integers from a loop.
func BenchmarkMLCallsGo(b *testing.B) {
	benchmarkContexts(b, func(b *testing.B, ctx context.Context) {
		benchmarkEngines(b, callConfig(), func(b *testing.B, config vm.Config) {
			m := start(b, calls(), config)
			b.ResetTimer()
			defer reportCPU(b, host.ProcessTime())
			succeed(b, m.Call(ctx, nil, "adds", b.N))
		})
		b.Run("gopher-lua", func(b *testing.B) {
			state := newLua(ctx, b, compileLua(b), fixedLua)
			b.ResetTimer()
			defer reportCPU(b, host.ProcessTime())
			succeed(b, state.CallByParam(lua.P{Fn: state.GetGlobal("adds"), Protect: true}, lua.LNumber(b.N)))
		})
		b.Run("goja", func(b *testing.B) {
			js := newGoja(b, compileGoja())
			adds := gojaFunction(b, js, "adds")
			b.ResetTimer()
			defer reportCPU(b, host.ProcessTime())
			_, err := adds(goja.Undefined(), js.ToValue(b.N))
			succeed(b, err)
		})
	})
}

var otherCalls = script("val length : string -> int val norm : float * float -> float", `
let lengths n = for _ = 1 to n do ignore (Host.length "text") done
let norms n = for _ = 1 to n do ignore (Host.norm (3., 4.)) done
`)

// BenchmarkHostFunctions has a function of a string, and one of a tuple, which needs reflection.
func BenchmarkHostFunctions(b *testing.B) {
	config := vm.Config{Functions: map[string]any{
		"length": func(s string) int { return len(s) },
		"norm":   func(p point) float64 { return p.X*p.X + p.Y*p.Y },
	}}
	for _, name := range []string{"lengths", "norms"} {
		b.Run(name, func(b *testing.B) {
			benchmarkEngines(b, config, func(b *testing.B, config vm.Config) {
				m := start(b, otherCalls(), config)
				b.ResetTimer()
				defer reportCPU(b, host.ProcessTime())
				succeed(b, m.Call(b.Context(), nil, name, b.N))
			})
		})
	}
}

// BenchmarkHostCollection times Go's collector beside a script that spins.
func BenchmarkHostCollection(b *testing.B) {
	collect := func(b *testing.B) {
		var longest time.Duration
		for b.Loop() {
			begin := time.Now()
			runtime.GC()
			longest = max(longest, time.Since(begin))
		}
		b.ReportMetric(float64(longest), "longest-ns")
	}
	b.Run("idle", collect)
	benchmarkEngines(b, vm.Config{Functions: pausing(func() {})}, func(b *testing.B, config vm.Config) {
		m := start(b, worker(), config)
		ctx, cancel := context.WithCancel(b.Context())
		var spinner sync.WaitGroup
		spinner.Go(func() { _ = m.Call(ctx, nil, "spin", nil) })
		collect(b)
		cancel()
		spinner.Wait()
	})
}
