package marshal

// The programs marshal_*.ml of testdata/cases compare messages with OCaml's. These tests cover what
// OCaml cannot: damage, limits and sizes.

import (
	"bytes"
	"encoding/hex"
	"errors"
	"fmt"
	"runtime"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// run calls f on a new machine, and returns the stop that ended it, if any.
func run(t *testing.T, config machine.Config, f func(*machine.Machine)) *machine.Stop {
	t.Helper()
	config.NewEngine = interp.New
	m, err := machine.New(&code.Program{Finish: code.None}, config)
	if err != nil {
		t.Fatal(err)
	}
	defer m.Close()
	stop, _ := errors.AsType[*machine.Stop](m.Protect(func() { f(m) }))
	return stop
}

// message puts a header before items, which are in hexadecimal with any spaces.
func message(numbered int, items string) []byte {
	items = strings.ReplaceAll(items, " ", "")
	decoded, err := hex.DecodeString(fmt.Sprintf("8495a6be%08x%08x%016x%s", len(items)/2, numbered, 0, items))
	if err != nil {
		panic(err)
	}
	return decoded
}

const bigarrayStart = "18 5f6269676172723032 00 00000014 0000000000000028"

var damaged = []struct {
	name    string
	message []byte
	want    string
}{
	{"no magic", make([]byte, 21), "bad object"},
	{"no items", message(0, ""), illFormed},
	{"cut integer", message(0, "01 00"), illFormed},
	{"many numbered values", message(1<<32-1, "40"), illFormed},
	{"more values than numbers", message(1, "90 90 40"), illFormed},
	{"shared with itself", message(1, "90 0400"), illFormed},
	{"shared before the first", message(1, "90 0402"), illFormed},
	{"shared without numbers", message(0, "90 0401"), illFormed},
	{"long block", message(0, "13 00ffffffffffff00 40"), illFormed},
	{"long string", message(0, "15 ffffffffffffffff 61"), illFormed},
	{"long float array", message(0, "17 2000000000000001 0000000000000000"), illFormed},
	{"blocks that each claim all the rest", message(0, strings.Repeat("08 00800000", 2000)+strings.Repeat("40", 8192)), illFormed},
	{"closure", message(0, "08 000004f7 40"), noClosures},
	{"code pointer", message(0, "10 00000000"), noClosures},
	{"object", message(0, "08 00000cf8 20 40 40"), noClosures},
	{"constructor without a name", message(0, "08 000008f8 40 40"), noClosures},
	{"constructor without an identity", message(0, "08 000008f8 20 20"), noClosures},
	{"infix tag", message(0, "08 000008f9 20 40"), illFormed},
	{"abstract tag", message(0, "08 000004fb 40"), illFormed},
	{"string tag", message(0, "08 000004fc 40"), illFormed},
	{"endless name", message(0, "19 5f69"), illFormed},
	{"bigarray's rank", message(0, bigarrayStart+"00000011 00000002"+strings.Repeat("0000", 17)), "ill-formed bigarray"},
	{"bigarray's kind", message(0, bigarrayStart+"00000001 0000000e 0000"), "ill-formed bigarray"},
	{"bigarray's layout", message(0, bigarrayStart+"00000001 00000202 0000"), "ill-formed bigarray"},
	{"negative dimension", message(0, bigarrayStart+"00000002 00000002 0000 ffff 4000000000000000"), "ill-formed bigarray"},
	{"long bigarray", message(0, bigarrayStart+"00000001 00000002 ffff 0000001000000000"), illFormed},
	{"overflowing bigarray", message(0, bigarrayStart+"00000002 00000002"+strings.Repeat("ffff 0000000100000000", 2)), illFormed},
}

func TestDamageIsAFailureWithinASmallHeap(t *testing.T) {
	for _, c := range damaged {
		stop := run(t, machine.Config{Limits: machine.Limits{Heap: 1 << 20}, Stress: 1}, func(m *machine.Machine) {
			_, err := Read(m, c.message)
			if err == nil || err.Exception != code.Failure || err.Message != c.want {
				t.Errorf("%s: got %v, want %s", c.name, err, c.want)
			}
			if m.NextRoot() != 0 {
				t.Errorf("%s: roots are left held", c.name)
			}
		})
		if stop != nil {
			t.Errorf("%s: %v", c.name, stop)
		}
	}
}

func TestABigHeaderCannotGiveANegativeSize(t *testing.T) {
	prefix, _ := hex.DecodeString("8495a6bf000000007fffffffffffffff")
	if size, ok := Size(prefix); ok {
		t.Errorf("got the size %d", size)
	}
}

func TestABigHeaderIsWrittenWhereACountNeedsIt(t *testing.T) {
	w := writer{out: append(make([]byte, bigHeaderSize), smallInt), words64: 1 << 32, numbers: numbering{count: 7}}
	const want = "8495a6bf" + "00000000" + "0000000000000001" + "0000000000000007" + "0000000100000000" + "40"
	if got := hex.EncodeToString(w.withHeader()); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

// The greatest sizes are those that OCaml 4.13.1 accepts.
func TestCompat32RefusesOnlyWhatIsTooLong(t *testing.T) {
	stop := run(t, machine.Config{}, func(m *machine.Machine) {
		newArray := func(n int) heap.Value { return m.NewBlock(0, n) }
		for greatest, build := range map[int]func(int) heap.Value{16777211: m.NewBytes, 2097151: m.NewFloats, 4194303: newArray} {
			_, atLimit := Write(m, build(greatest), Options{Compat32: true})
			_, beyond := Write(m, build(greatest+1), Options{Compat32: true})
			if atLimit != nil || beyond == nil {
				t.Errorf("size %d gave %v, and one more gave %v", greatest, atLimit, beyond)
			}
		}
	})
	if stop != nil {
		t.Error(stop)
	}
}

// chain returns n pairs, each of which has the next in one field and 0 in the other.
func chain(n, field int) []byte {
	if field == 0 {
		return message(n, strings.Repeat("a0", n)+strings.Repeat("40", n+1))
	}
	return message(n, strings.Repeat("a040", n)+"40")
}

func TestDepthTakesNoGoStack(t *testing.T) {
	for field := range 2 {
		stop := run(t, machine.Config{}, func(m *machine.Machine) {
			original := chain(1_000_000, field)
			v, _ := Read(m, original)
			written, err := Write(m, v, Options{})
			if err != nil || !bytes.Equal(written[smallHeaderSize:], original[smallHeaderSize:]) {
				t.Errorf("a chain through field %d came back changed: %v", field, err)
			}
			var stats runtime.MemStats
			runtime.ReadMemStats(&stats)
			if stats.StackInuse > 8<<20 {
				t.Errorf("Go's stacks take %d bytes", stats.StackInuse)
			}
		})
		if stop != nil {
			t.Error(stop)
		}
	}
}

func TestACycleWithoutSharingIsOutOfMemory(t *testing.T) {
	for _, items := range []string{"a0 40 0401", "a0 0401 40", "90 90 90 a0 90 40 90 90 90 0405", "08 000004fa 0401"} {
		stop := run(t, machine.Config{Limits: machine.Limits{Steps: 1000}}, func(m *machine.Machine) {
			v, _ := Read(m, message(len(items)/3, items))
			_, err := Write(m, v, Options{NoSharing: true})
			if err == nil || err.Exception != code.OutOfMemory {
				t.Errorf("%s: got %v", items, err)
			}
		})
		if stop != nil {
			t.Errorf("%s: %v", items, stop)
		}
	}
}

func TestLimitsHold(t *testing.T) {
	write := func(build func(*machine.Machine) heap.Value) func(*machine.Machine) {
		return func(m *machine.Machine) { _, _ = Write(m, build(m), Options{NoSharing: true}) }
	}
	read := func(message []byte) func(*machine.Machine) {
		return func(m *machine.Machine) { _, _ = Read(m, message) }
	}
	// A tree of 2^22 leaves, in 22 blocks.
	doubled := func(m *machine.Machine) heap.Value {
		v := heap.Unit
		for range 22 {
			v = m.NewBlockOf(0, v, v)
		}
		return v
	}
	const long = 1 << 20
	text := func(m *machine.Machine) heap.Value { return m.NewBytes(long) }
	floats := func(m *machine.Machine) heap.Value { return m.NewFloats(long) }
	bigarray := func(m *machine.Machine) heap.Value {
		return m.NewBigarray(text(m), 0, code.KindChar, code.CLayout, []int{long})
	}
	steps, memory := machine.Limits{Steps: 1000}, machine.Limits{Heap: long}
	for _, c := range []struct {
		name   string
		limits machine.Limits
		call   func(*machine.Machine)
		want   machine.StopKind
	}{
		{"writing a tree", steps, write(doubled), machine.StepLimit},
		{"writing a tree", memory, write(doubled), machine.HeapLimit},
		{"writing a string", steps, write(text), machine.StepLimit},
		{"writing floats", steps, write(floats), machine.StepLimit},
		{"writing a bigarray", steps, write(bigarray), machine.StepLimit},
		{"reading a list", steps, read(chain(10_000, 1)), machine.StepLimit},
		{"reading a list", memory, read(chain(100_000, 1)), machine.HeapLimit},
		{"reading a string", steps, read(message(0, "0a 00100000"+strings.Repeat("61", long))), machine.StepLimit},
	} {
		stop := run(t, machine.Config{Limits: c.limits}, c.call)
		if stop == nil || stop.Kind != c.want {
			t.Errorf("%s: got %v, want %v", c.name, stop, &machine.Stop{Kind: c.want})
		}
	}
}

// FuzzRead checks that any message is refused or gives a sound value, in a heap of a size that the
// message justifies, and that such a value can be written and read again unchanged.
func FuzzRead(f *testing.F) {
	for _, c := range damaged {
		f.Add(c.message)
	}
	f.Add(message(5, "f0 2161 0401 0c0000000000000040 0e010000000000000040 195f6a000000000000000001 0300000001ffffffff 0405"))
	f.Add(message(4, "b0 08000008f8 2145 00fd 08000004fa 08000004f6 40 195f6e0001ffffffff"))
	f.Add(message(1, bigarrayStart+"00000002 00000108 0001 0002 00 00000001 fffffffe"))
	f.Add(message(1, bigarrayStart+"00000001 0000000a 0001 3f800000 40000000"))
	f.Fuzz(func(t *testing.T, input []byte) {
		const heapBytesPerByte = 64
		limits := machine.Limits{Heap: 1<<20 + heapBytesPerByte*int64(len(input))}
		stop := run(t, machine.Config{Limits: limits, Stress: 1}, func(m *machine.Machine) {
			v, err := Read(m, input)
			if err != nil {
				return
			}
			first, err := Write(m, v, Options{})
			if err != nil {
				t.Fatalf("what was read cannot be written: %v", err)
			}
			v, err = Read(m, first)
			if err != nil {
				t.Fatalf("what was written cannot be read: %v", err)
			}
			held := m.Hold(v)
			m.CollectMajor() // which checks the heap
			second, _ := Write(m, m.Held(held), Options{})
			// Constructors get new identities, and forwards may be passed through, in each trip.
			isStable := !bytes.Contains(first, []byte{byte(code.TagObject)}) && !bytes.Contains(first, []byte{byte(code.TagForward)})
			if isStable && !bytes.Equal(first, second) {
				t.Errorf("%x came back as %x", first, second)
			}
		})
		if stop != nil {
			t.Error(stop)
		}
	})
}
