package vm_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"runtime/pprof"
	"strings"
	"sync"
	"testing"
	"testing/fstest"
	"time"

	"github.com/omlvm/omlvm/vm"
)

var curious = script("", `
let attempt f = try f () with Sys_error why -> why | Not_found -> "unset" | End_of_file -> "no input"
let input () = attempt read_line
let env name = attempt (fun () -> Sys.getenv name)
let read name = attempt (fun () -> In_channel.with_open_bin name In_channel.input_all)
let write name = attempt (fun () -> output_string (open_out name) "left open"; "written")
let command () = attempt (fun () -> string_of_int (Sys.command "exit 0"))
let clock () = Sys.time () > 0.
let args = Sys.argv
let say = print_string
`)

func TestNothingIsGrantedByDefault(t *testing.T) {
	t.Setenv("SECRET", "1")
	name := filepath.Join(t.TempDir(), "file")
	onMachines(t, curious(), vm.Config{}, func(t *testing.T, m *vm.Machine) {
		equal(t, call[string](t, m, "input", nil), "no input")
		equal(t, call[string](t, m, "env", "SECRET"), "unset")
		equal(t, call[string](t, m, "read", "machine.go"), "machine.go: Permission denied")
		equal(t, call[string](t, m, "write", name), name+": Permission denied")
		equal(t, strings.HasSuffix(call[string](t, m, "command", nil), "Permission denied"), true)
		equal(t, call[bool](t, m, "clock", nil), false)
	})
}

func TestGrants(t *testing.T) {
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		var out bytes.Buffer
		m := start(t, curious(), vm.Config{
			Engine: config.Engine, Stdin: strings.NewReader("line\n"), Stdout: &out, Args: []string{"name", "arg"}, Clock: true,
			LookupEnv: func(name string) (string, bool) { return name + "!", true }, FS: fstest.MapFS{"a": {Data: []byte("text")}},
		})
		succeed(t, m.Call(t.Context(), nil, "say", "said"))
		equal(t, fmt.Sprint(&out, call[any](t, m, "args"), call[bool](t, m, "clock", nil)), "said [name arg] true")
		equal(t, call[string](t, m, "input", nil)+call[string](t, m, "env", "X")+call[string](t, m, "read", "a"), "lineX!text")
		equal(t, call[string](t, m, "write", "a"), "a: Read-only file system")

		root, err := os.OpenRoot(t.TempDir())
		succeed(t, err)
		defer func() { succeed(t, root.Close()) }()
		config.Root = root
		m = start(t, curious(), config)
		equal(t, call[string](t, m, "write", "b"), "written")
		equal(t, call[string](t, m, "read", "b"), "left open")
		equal(t, call[string](t, m, "write", "../c") == "written", false)
	})
}

func TestWrongConfigs(t *testing.T) {
	for _, config := range []vm.Config{{Engine: 7}, {MaxHeap: -1}, {FS: fstest.MapFS{}, Unconfined: true}} {
		_, err := vm.New(empty(), config)
		fails(t, err, "vm: ")
	}
	_, err := vm.New(nil, vm.Config{})
	fails(t, err, "no program")
}

var worker = script("val pause : unit -> unit", `
class cell n = object val n = n method get = n method next = {< n = n + 1 >} end
let work seed =
  let cells = List.init 100 (fun i -> new cell (seed + i)) in
  Host.pause ();
  List.fold_left (fun sum c -> sum + c#next#get) 0 cells
let churn n = let sum = ref 0 in for i = 1 to n do sum := !sum + work i done; !sum
let spin () = Host.pause (); while true do () done
`)

func pausing(pause func()) map[string]any { return map[string]any{"pause": pause} }

func workDone(seed int) int { return 100*seed + 5050 }

func TestAThousandMachinesAtOnce(t *testing.T) {
	const machines = 1000
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		var inside, finished sync.WaitGroup
		inside.Add(machines)
		config.Functions = pausing(func() { inside.Done(); inside.Wait() })
		for i := range machines {
			m := load(t, worker(), config)
			finished.Go(func() {
				var sum int
				if err := errors.Join(m.Run(t.Context()), m.Call(t.Context(), &sum, "work", i)); err != nil || sum != workDone(i) {
					t.Errorf("machine %d gave %d, %v", i, sum, err)
				}
			})
		}
		finished.Wait()
	})
}

func TestUnderGosProfilerAndCollector(t *testing.T) {
	succeed(t, pprof.StartCPUProfile(io.Discard))
	defer pprof.StopCPUProfile()
	ctx, cancel := context.WithCancel(t.Context())
	var collector sync.WaitGroup
	defer collector.Wait()
	defer cancel()
	collector.Go(func() {
		for ctx.Err() == nil {
			runtime.GC()
		}
	})
	onMachines(t, worker(), vm.Config{Functions: pausing(func() {})}, func(t *testing.T, m *vm.Machine) {
		const n = 20_000
		equal(t, call[int64](t, m, "churn", n), 100*n*(n+1)/2+5050*n)
	})
}

// With one processor, the collection ends only if the script gives way to it.
func TestASpinningScriptLetsTheHostRun(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		ctx, cancel := context.WithCancel(t.Context())
		config.Functions = pausing(func() {
			go func() {
				runtime.GC()
				cancel()
			}()
		})
		equal(t, start(t, worker(), config).Call(ctx, nil, "spin", nil), context.Canceled)
	})
}

// A footprint is what the process holds. The last two are known only on Linux.
type footprint struct{ goroutines, goHeap, mapped, resident int }

func measure() (f footprint) {
	runtime.GC()
	runtime.GC() // the first only queues cleanups
	var stats runtime.MemStats
	runtime.ReadMemStats(&stats)
	if statm, err := os.ReadFile("/proc/self/statm"); err == nil {
		_, _ = fmt.Sscan(string(statm), &f.mapped, &f.resident)
	}
	return footprint{runtime.NumGoroutine(), int(stats.HeapAlloc), f.mapped * os.Getpagesize(), f.resident * os.Getpagesize()}
}

func TestClosedMachinesLeakNothing(t *testing.T) {
	onEngines(t, vm.Config{Functions: pausing(func() {})}, func(t *testing.T, config vm.Config) {
		cycle := func(i int) {
			if config.Profiles = 0; i%100 == 0 {
				config.Profiles = vm.CPUProfile
			}
			m, err := vm.New(worker(), config)
			succeed(t, err)
			succeed(t, m.Run(t.Context()))
			equal(t, call[int](t, m, "work", i), workDone(i))
			_, err = m.NewObject(t.Context(), "cell", i)
			succeed(t, errors.Join(err, m.Close()))
		}
		cycle(0)
		before := measure()
		for i := range 10_000 {
			cycle(i)
		}
		// A new thread of Go's may map 72 MB. One leaked heap a cycle would map 10 GB.
		grew := func(after footprint) bool {
			return after.goroutines > before.goroutines+2 || after.goHeap > before.goHeap+256<<10 || after.mapped > before.mapped+512<<20
		}
		// Go runs cleanups in the background, late on a busy system.
		after := measure()
		for tries := 0; grew(after) && tries < 50; tries++ {
			t.Logf("waiting at %+v", after)
			time.Sleep(100 * time.Millisecond)
			after = measure()
		}
		if grew(after) {
			t.Errorf("the process grew from %+v to %+v", before, after)
		}
		t.Logf("from %+v to %+v", before, after)
	})
}
