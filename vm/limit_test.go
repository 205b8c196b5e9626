package vm_test

import (
	"context"
	"errors"
	"io"
	"strings"
	"testing"
	"time"

	"github.com/omlvm/omlvm/vm"
)

// Each function would survive its limit if that could be caught.
var runaways = script("", `
let guard f = (try f () with _ -> ()); "survived"
let rec ping n = pong (n + 1) and pong n = ping n
let tail_calls () = guard (fun () -> ping 0)
let loop () = guard (fun () -> while true do () done)
let sends () = guard (fun () -> (object (self) method m : unit = self#m end)#m)
let rec ones = 1 :: ones and others = 1 :: 1 :: others
let compares () = guard (fun () -> ignore (ones = others))
let rec dag n = if n = 0 then Obj.repr 1.5 else let d = dag (n - 1) in Obj.repr (d, d)
let compares_shared () = guard (fun () -> ignore (compare (dag 100) (dag 100)))
let fills () = guard (fun () -> let b = Bytes.create 1_000_000 in while true do Bytes.fill b 0 1_000_000 'x' done)
let raises () = guard (fun () -> while true do try raise Exit with Exit -> () done)
let collects () = guard (fun () -> while true do Gc.full_major () done)

let kept = ref []
let conses () = guard (fun () -> let rec grow l = grow (0 :: l) in grow [])
let leaks () = guard (fun () -> while true do kept := 0 :: !kept done)
let one_array () = guard (fun () -> ignore (Sys.opaque_identity (Array.make 1_000_000_000 0)))
let doubles () = guard (fun () -> let rec grow s = grow (s ^ s) in grow "x")
let pads () = guard (fun () -> ignore (Printf.sprintf "%*d" 2_000_000_000 1))
let buffers () = guard (fun () -> let b = Buffer.create 1 in while true do Buffer.add_string b "more" done)
let churns () = for _ = 1 to 200 do ignore (Sys.opaque_identity (List.init 10_000 succ)) done
module type S = sig class c : object method m : int end end
let rec derive (module M : S) = derive (module struct class c = object inherit M.c as s method! m = 1 + s#m end let _ = (new c)#m end)
let derives () = guard (fun () -> derive (module struct class c = object method m = 0 end end))

let rec deep n = if n = 0 then 0 else 1 + deep (n - 1)
let overflows () = try string_of_int (deep max_int) with Stack_overflow -> "caught"
let reads () = guard (fun () -> ignore (read_line ()))
let prints () = print_string "before"; loop ()
`)

var endless = strings.Fields("tail_calls loop sends compares compares_shared fills raises collects")

func TestStepLimit(t *testing.T) {
	onMachines(t, runaways(), vm.Config{MaxSteps: 50_000}, func(t *testing.T, m *vm.Machine) {
		for _, name := range endless {
			before := m.Stats().Steps
			if err := m.Call(t.Context(), nil, name, nil); !errors.Is(err, vm.ErrStepLimit) {
				t.Errorf("%s gave %v", name, err)
			}
			if taken := m.Stats().Steps - before; taken < 50_000 || taken > 60_000 {
				t.Errorf("%s took %d steps", name, taken)
			}
			equal(t, call[int](t, m, "deep", 1000), 1000)
		}
	})
}

func TestCancellation(t *testing.T) {
	silence, _ := io.Pipe()
	onMachines(t, runaways(), vm.Config{Stdin: silence}, func(t *testing.T, m *vm.Machine) {
		for _, name := range append([]string{"reads"}, endless...) {
			ctx, cancel := context.WithTimeout(t.Context(), 5*time.Millisecond)
			if err := m.Call(ctx, nil, name, nil); !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("%s gave %v", name, err)
			}
			equal(t, m.Call(ctx, nil, "deep", 1), context.DeadlineExceeded)
			cancel()
		}
	})
}

func TestHeapLimit(t *testing.T) {
	const limit = 4 << 20
	onMachines(t, runaways(), vm.Config{MaxHeap: limit}, func(t *testing.T, m *vm.Machine) {
		for _, name := range strings.Fields("conses one_array doubles pads buffers") {
			if err := m.Call(t.Context(), nil, name, nil); !errors.Is(err, vm.ErrHeapLimit) {
				t.Errorf("%s gave %v", name, err)
			}
			succeed(t, m.Call(t.Context(), nil, "churns", nil))
		}
		fails(t, m.Call(t.Context(), nil, "derives", nil), "heap limit is reached: the program's classes are too large")
		for range 10 {
			equal(t, m.Call(t.Context(), nil, "leaks", nil), vm.ErrHeapLimit)
		}
		if peak := m.Stats().PeakHeap; peak > 2*limit {
			t.Errorf("the heap reached %d bytes", peak)
		}
	})
}

func TestStackLimit(t *testing.T) {
	onEngines(t, vm.Config{}, func(t *testing.T, config vm.Config) {
		equal(t, call[int](t, start(t, runaways(), config), "deep", 1_000_000), 1_000_000)
		config.MaxStack = 1 << 20
		m := start(t, runaways(), config)
		fails(t, m.Call(t.Context(), nil, "deep", 1_000_000), "exception Stack_overflow")
		equal(t, call[string](t, m, "overflows", nil), "caught")
		equal(t, call[int](t, m, "deep", 5000), 5000)
	})
}

func TestOutputSurvivesAStop(t *testing.T) {
	onEngines(t, vm.Config{MaxSteps: 1000}, func(t *testing.T, config vm.Config) {
		var out strings.Builder
		config.Stdout = &out
		equal(t, start(t, runaways(), config).Call(t.Context(), nil, "prints", nil), vm.ErrStepLimit)
		equal(t, out.String(), "before")
	})
}
