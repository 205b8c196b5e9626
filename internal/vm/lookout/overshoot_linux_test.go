package lookout_test

import (
	"context"
	"fmt"
	"runtime"
	"slices"
	"testing"
	"time"

	"golang.org/x/sys/unix"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/enginetest"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native"
)

// costly shapes have operations that each take long, or code that takes long to prepare.
func costly() []shape {
	loop := func(setup, line string, length, turns int) string {
		return fmt.Sprintf("%s let () = start (); for _ = 1 to %d do %s done", setup, turns, lines(length, line))
	}
	const chain = `type cell = { mutable next : cell }
		let cells = Array.init 4_000_037 (fun _ -> let rec c = { next = c } in c)
		let () = Array.iteri (fun i c -> c.next <- cells.((i + 1_234_577) * 7 mod 4_000_037)) cells
		let at = ref cells.(0) let () = Gc.minor ()`
	const keys = "let make () = Array.init 100 (fun _ -> String.make 2000 'a') let a = make () and b = make ()"
	const calls = "let () = start (); for i = 1 to 600 do keep (f i) done"
	return []shape{
		{"cache misses", loop(chain, "at := !at.next.next.next.next;", 50, 10_000)},
		{"comparisons", loop(keys, "keep (a = b);", 3, 10_000)},
		{"hashes", loop("let a = Array.init 250 (fun _ -> String.make 250 'a')", "keep (Hashtbl.hash_param 256 256 a);", 3, 5000)},
		{"short blits", loop("let b = Bytes.create 4096", "Bytes.blit b 0 b 1 2000;", 20, 50_000)},
		{"float text", loop("", `keep (float_of_string (Printf.sprintf "%.800f" 1e-300));`, 5, 2000)},
		{"sines", loop("let x = ref 1e300", "x := 1e300 +. sin !x;", 20, 20_000)},
		{"survivors", loop("let l = ref []", "l := 1 :: !l;", 10, 500_000)},
		{"old fields", loop("let a = Array.make 4_000_000 []", "incr progress; a.(!progress * 7919 mod 4_000_000) <- [!progress];", 10, 300_000)},
		{"deep stack", `let rec down n = if n = 0 then List.length (List.init 100_000 Fun.id) else 1 + down (n - 1)
			let () = start (); keep (down 3_000_000)`},
		{"classes", "class c0 = object method m = 0 end " + diamonds(16) + " let () = start (); keep (new c16)"},
		{"16384 lets", manyLets(16384) + calls},
		{"1024 nested loops", nestedLoops(1024) + calls},
		{"100000 lines", "let f x = " + lines(100_000, "if x > # then incr progress;") + "()\n" + calls},
	}
}

// diamonds defines classes up to cn, each of which inherits the one before twice.
func diamonds(n int) (source string) {
	for i := range n {
		source += fmt.Sprintf("class c%d = object inherit c%d inherit c%[2]d end\n", i+1, i)
	}
	return source
}

func threadTime() time.Duration {
	var now unix.Timespec
	_ = unix.ClockGettime(unix.CLOCK_THREAD_CPUTIME_ID, &now) // it fails only for an unknown clock
	return time.Duration(now.Nano())
}

func plainEngines() []enginetest.Engine {
	engines := []enginetest.Engine{{Name: "interp", New: interp.New}}
	if native.Supported {
		engines = append(engines, enginetest.Engine{Name: "native", New: native.New})
	}
	return engines
}

// gaps runs a program, and returns the CPU time from each look to the next, or zero where that
// has a major collection. No deadline in that run could be overshot by more than the greatest.
func gaps(b *testing.B, p *code.Program, engine enginetest.Engine) (times []time.Duration) {
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	m := load(b, p, machine.Config{NewEngine: engine.New})
	defer m.Close()
	m.Context = b.Context()
	last, majors := threadTime(), int64(0)
	note := func() {
		now, majorsNow := threadTime(), m.Stats().MajorCollections
		if majorsNow > majors {
			last = now
		}
		times = append(times, now-last)
		last, majors = threadTime(), majorsNow
	}
	m.onLook(note)
	if err := m.Run(); err != nil {
		b.Fatal(err)
	}
	note()
	return times
}

func milliseconds(d time.Duration) float64 { return float64(d) / float64(time.Millisecond) }

// BenchmarkOvershoot reports the worst overshoot of each shape on each engine, in CPU time.
// Every run has the same looks, so each gap counts at its least over b.N+1 runs, which leaves out
// what other processes cause.
func BenchmarkOvershoot(b *testing.B) {
	for _, s := range slices.Concat(repeating(8000, 48_000_000), costly(), primitives(128<<20)) {
		b.Run(s.name, func(b *testing.B) {
			for _, engine := range plainEngines() {
				least := gaps(b, s.compile(b), engine)
				for range b.N {
					for i, gap := range gaps(b, s.compile(b), engine) {
						least[i] = min(least[i], gap)
					}
				}
				b.ReportMetric(milliseconds(slices.Max(least)), engine.Name+"-ms")
			}
			b.ReportMetric(0, "ns/op")
		})
	}
}

// BenchmarkOvershootOfTimer reports the CPU time past a real deadline, when the machine holds
// the only processor on which the context's timer could run.
func BenchmarkOvershootOfTimer(b *testing.B) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(1))
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()
	p := repeating(8000, 1<<50)[0].compile(b)
	for _, engine := range plainEngines() {
		var worst time.Duration
		for i := range 10 * b.N {
			m := load(b, p, machine.Config{NewEngine: engine.New})
			allowed := time.Duration(20+13*(i%10)) * time.Millisecond
			ctx, cancel := context.WithTimeout(b.Context(), allowed)
			deadline, _ := ctx.Deadline()
			m.Context = ctx
			lastInTime := threadTime()
			m.onLook(func() {
				if time.Now().Before(deadline) {
					lastInTime = threadTime()
				}
			})
			_ = m.Run() // only the deadline ends it
			worst = max(worst, threadTime()-lastInTime)
			cancel()
			m.Close()
		}
		b.ReportMetric(milliseconds(worst), engine.Name+"-ms")
	}
	b.ReportMetric(0, "ns/op")
}
