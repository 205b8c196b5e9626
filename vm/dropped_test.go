package vm_test

import (
	"bytes"
	"io/fs"
	"runtime"
	"sync/atomic"
	"testing"
	"testing/fstest"
	"time"
	"weak"

	"github.com/omlvm/omlvm/vm"
)

// A countingFS knows how many of its files are open.
type countingFS struct{ open *atomic.Int64 }

type countedFile struct {
	fs.File
	open *atomic.Int64
}

func (c countingFS) Open(name string) (fs.File, error) {
	file, err := fstest.MapFS{"a": {Data: []byte("text")}}.Open(name)
	if err != nil {
		return nil, err
	}
	c.open.Add(1)
	return countedFile{file, c.open}, nil
}

func (f countedFile) Close() error {
	f.open.Add(-1)
	return f.File.Close()
}

var hoarder = script("val pause : unit -> unit", `
let input = open_in "a"
let hoard = Bytes.make (4 lsl 20) 'x'
let rec depth n = if n = 0 then 0 else 1 + depth (n - 1)
let () = print_int (depth 50_000); close_in (open_in "a")
let read () = Host.pause (); input_line input ^ Bytes.sub_string hoard 0 1
`)

// A pooled is what a host might keep in a sync.Pool. Each of its fields closes a cycle through the machine.
type pooled struct {
	machine *vm.Machine
	output  bytes.Buffer
	read    *vm.Value
}

func newPooled(t *testing.T, config vm.Config, open *atomic.Int64, pause func()) *pooled {
	p := &pooled{}
	config.FS = countingFS{open}
	config.Stdout = &p.output
	config.Functions = pausing(func() {
		p.output.Reset()
		pause()
	})
	var err error
	p.machine, err = vm.New(hoarder(), config)
	succeed(t, err)
	succeed(t, p.machine.Run(t.Context()))
	p.read, err = p.machine.Lookup("read")
	succeed(t, err)
	return p
}

// eventually runs Go's collector until a condition holds. Cleanups run late on a busy system.
func eventually(t *testing.T, what string, holds func() bool) {
	t.Helper()
	for tries := 0; !holds(); tries++ {
		if tries == 500 {
			t.Fatalf("it never became true that %s", what)
		}
		runtime.GC()
		time.Sleep(10 * time.Millisecond)
	}
}

func TestDroppedMachinesGiveBackTheirMemoryAndFiles(t *testing.T) {
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		const machines = 20
		var open atomic.Int64
		before := measure()
		var kept []*pooled
		for i := range machines {
			config.Profiles = vm.Profile(i%2) * vm.CPUProfile
			kept = append(kept, newPooled(t, config, &open, func() {}))
		}
		equal(t, open.Load(), machines)
		held := measure()
		last := weak.Make(kept[machines-1].machine)
		clear(kept)

		eventually(t, "the files are closed", func() bool { return open.Load() == 0 })
		equal(t, last.Value(), nil)
		eventually(t, "the memory and the goroutines are gone", func() bool {
			after := measure()
			return after.goroutines <= before.goroutines && after.mapped <= before.mapped+(held.mapped-before.mapped)/2
		})
	})
}

func TestAMachineThatIsDroppedWhileItRunsIsLeftAlone(t *testing.T) {
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		var open atomic.Int64
		collect := func() {
			for range 3 {
				runtime.GC()
				time.Sleep(time.Millisecond)
			}
		}
		var line string
		succeed(t, newPooled(t, config, &open, collect).read.Call(t.Context(), &line, nil))
		equal(t, line, "textx")
	})
}
