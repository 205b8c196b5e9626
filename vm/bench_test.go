package vm_test

import (
	"context"
	"errors"
	"runtime"
	"sync"
	"testing"
	"time"

	lua "github.com/yuin/gopher-lua"

	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/vm"
)

var calls = script("val add : int -> int -> int val length : string -> int val norm : float * float -> float", `
let add a b = a + b
let adds n = for i = 1 to n do ignore (Host.add i 1) done
let lengths n = for _ = 1 to n do ignore (Host.length "text") done
let norms n = for _ = 1 to n do ignore (Host.norm (3., 4.)) done
`)

const luaCalls = `
function add(a, b) return a + b end
function adds(n) for i = 1, n do host_add(i, 1) end end`

func callConfig() vm.Config {
	return vm.Config{Functions: map[string]any{
		"add":    func(a, b int) int { return a + b },
		"length": func(s string) int { return len(s) },
		"norm":   func(p point) float64 { return p.X*p.X + p.Y*p.Y },
	}}
}

func benchmarkEngines(b *testing.B, config vm.Config, run func(*testing.B, vm.Config)) {
	for _, name := range []string{"interp", "native"} {
		var works bool
		if config.Engine, works = engines()[name]; works {
			b.Run(name, func(b *testing.B) { run(b, config) })
		}
	}
}

// reportCPU adds a figure that other processes disturb less than the elapsed time.
func reportCPU(b *testing.B, begin time.Duration) {
	b.ReportMetric(float64(host.ProcessTime()-begin)/float64(b.N), "cpu-ns/op")
}

func newLua(b *testing.B) *lua.LState {
	state := lua.NewState(lua.Options{SkipOpenLibs: true})
	state.Register("host_add", func(l *lua.LState) int {
		l.Push(l.CheckNumber(1) + l.CheckNumber(2))
		return 1
	})
	succeed(b, state.DoString(luaCalls))
	return state
}

// BenchmarkNewMachine makes a machine, runs its top level and closes it.
func BenchmarkNewMachine(b *testing.B) {
	benchmarkEngines(b, callConfig(), func(b *testing.B, config vm.Config) {
		p := calls()
		defer reportCPU(b, host.ProcessTime())
		for b.Loop() {
			m, err := vm.New(p, config)
			succeed(b, err)
			succeed(b, errors.Join(m.Run(b.Context()), m.Close()))
		}
	})
	b.Run("gopher-lua", func(b *testing.B) {
		defer reportCPU(b, host.ProcessTime())
		for b.Loop() {
			newLua(b).Close()
		}
	})
}

func BenchmarkGoCallsML(b *testing.B) {
	benchmarkEngines(b, callConfig(), func(b *testing.B, config vm.Config) {
		add, err := start(b, calls(), config).Lookup("add")
		ctx, sum := b.Context(), 0
		defer reportCPU(b, host.ProcessTime())
		for b.Loop() && err == nil {
			err = add.Call(ctx, &sum, sum, 1)
		}
		succeed(b, err)
	})
	b.Run("gopher-lua", func(b *testing.B) {
		state := newLua(b)
		add, sum := lua.P{Fn: state.GetGlobal("add"), NRet: 1, Protect: true}, lua.LValue(lua.LNumber(0))
		var err error
		defer reportCPU(b, host.ProcessTime())
		for b.Loop() && err == nil {
			err = state.CallByParam(add, sum, lua.LNumber(1))
			sum = state.Get(-1)
			state.Pop(1)
		}
		succeed(b, err)
	})
}

// BenchmarkMLCallsGo has functions on integers and on a string, and one on a tuple, which needs reflection.
func BenchmarkMLCallsGo(b *testing.B) {
	for _, name := range []string{"adds", "lengths", "norms"} {
		b.Run(name, func(b *testing.B) {
			benchmarkEngines(b, callConfig(), func(b *testing.B, config vm.Config) {
				m := start(b, calls(), config)
				b.ResetTimer()
				defer reportCPU(b, host.ProcessTime())
				succeed(b, m.Call(b.Context(), nil, name, b.N))
			})
		})
	}
	b.Run("adds/gopher-lua", func(b *testing.B) {
		state := newLua(b)
		defer reportCPU(b, host.ProcessTime())
		succeed(b, state.CallByParam(lua.P{Fn: state.GetGlobal("adds"), Protect: true}, lua.LNumber(b.N)))
	})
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
