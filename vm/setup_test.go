package vm_test

import (
	"strings"
	"sync"
	"testing"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/compiler"
	"github.com/omlvm/omlvm/vm"
)

// A script compiles its program once, for all the tests that use it.
func script(host, text string) func() *bytecode.Program {
	return sync.OnceValue(func() *bytecode.Program {
		p, err := compiler.CompileString("script.ml", text, compiler.Options{Host: host, Export: true})
		if err == nil {
			// What a host relies on must survive the file format.
			p, err = bytecode.Decode("script.omlb", p.Encode())
		}
		if err != nil {
			panic(err)
		}
		return p
	})
}

// engines returns the engines that work here, by name.
func engines() map[string]vm.Engine {
	all := map[string]vm.Engine{"interp": vm.Interp}
	if m, err := vm.New(empty(), vm.Config{Engine: vm.Native}); err == nil && m.Close() == nil {
		all["native"] = vm.Native
	}
	return all
}

var empty = script("", "")

func onEngines(t *testing.T, config vm.Config, test func(*testing.T, vm.Config)) {
	for name, engine := range engines() {
		config.Engine = engine
		t.Run(name, func(t *testing.T) { test(t, config) })
	}
}

// onMachines runs a program on each engine, and then the test.
func onMachines(t *testing.T, p *bytecode.Program, config vm.Config, test func(*testing.T, *vm.Machine)) {
	onEngines(t, config, func(t *testing.T, config vm.Config) { test(t, start(t, p, config)) })
}

func load(t testing.TB, p *bytecode.Program, config vm.Config) *vm.Machine {
	t.Helper()
	m, err := vm.New(p, config)
	succeed(t, err)
	t.Cleanup(func() { succeed(t, m.Close()) })
	return m
}

func start(t testing.TB, p *bytecode.Program, config vm.Config) *vm.Machine {
	t.Helper()
	m := load(t, p, config)
	succeed(t, m.Run(t.Context()))
	return m
}

func call[R any](t testing.TB, m *vm.Machine, name string, args ...any) (result R) {
	t.Helper()
	succeed(t, m.Call(t.Context(), &result, name, args...))
	return result
}

func succeed(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func fails(t *testing.T, err error, text string) {
	t.Helper()
	if err == nil || !strings.Contains(err.Error(), text) {
		t.Errorf("got the error %v\nwant one with: %s", err, text)
	}
}

func equal[T comparable](t *testing.T, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("got %v, want %v", got, want)
	}
}
