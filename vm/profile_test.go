package vm_test

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"
	"testing"
	"time"

	"github.com/google/pprof/profile"

	"github.com/omlvm/omlvm/vm"
)

var profiled = script("val nap : unit -> unit", `
class shape = object (self) method area = 1 method twice = 2 * self#area end
class square = object inherit shape as super method! area = 3 + super#area end
let sends n =
  let shapes = [| new shape; new square; new square |] in
  for i = 1 to n do
    ignore (Sys.opaque_identity shapes.(i mod 3)#twice)
  done

let kept = ref []
let keep n = for _ = 1 to n do kept := Sys.opaque_identity (new square) :: !kept done
let waste n = for _ = 1 to n do ignore (Sys.opaque_identity (Bytes.create 1000)) done
let hoard () = let rec grow l = grow (0 :: l) in grow []

let rec burn n = if n > 0 then burn (n - 1)
let rec deep n = if n = 0 then (burn 5_000_000; 0) else 1 + deep (n - 1)
let naps () = for _ = 1 to 10 do burn 100_000; Host.nap () done
let sorts () = let text = String.make 4_000_000 'x' in ignore (Digest.string text); Gc.full_major ()

class worker = object
  val mutable state = 1
  method heavy = for i = 1 to 3000 do state <- (state * 31 + i) land 0xffff done
  method light = for i = 1 to 1000 do state <- (state * 31 + i) land 0xffff done
end
let shares n = let w = new worker in for _ = 1 to n do w#heavy; w#light done
`)

const nap = 20 * time.Millisecond

func profiling(kinds vm.Profile) vm.Config {
	return vm.Config{Profiles: kinds, Functions: map[string]any{"nap": func() { time.Sleep(nap) }}}
}

func readProfile(t testing.TB, m *vm.Machine, kind vm.Profile) *profile.Profile {
	t.Helper()
	var data bytes.Buffer
	succeed(t, m.WriteProfile(&data, kind))
	p, err := profile.Parse(&data)
	succeed(t, err)
	return p
}

// total adds one value of the samples that have a function in their stack, or of all.
func total(p *profile.Profile, value, function string) (sum int64) {
	index := slices.IndexFunc(p.SampleType, func(t *profile.ValueType) bool { return t.Type == value })
	for _, s := range p.Sample {
		if function == "" || slices.ContainsFunc(s.Location, func(l *profile.Location) bool { return l.Line[0].Function.Name == function }) {
			sum += s.Value[index]
		}
	}
	return sum
}

func near(t *testing.T, what string, got, want int64) {
	t.Helper()
	if math.Abs(float64(got-want)) > 0.05*float64(want) {
		t.Errorf("%s is %d, want about %d", what, got, want)
	}
}

func TestSendCountsAreExact(t *testing.T) {
	onMachines(t, profiled(), profiling(vm.SendProfile), func(t *testing.T, m *vm.Machine) {
		succeed(t, m.Call(t.Context(), nil, "sends", 30_000))
		var got []string
		for _, s := range readProfile(t, m, vm.SendProfile).Sample {
			at := s.Location[0].Line[0]
			got = append(got, fmt.Sprint(at.Function.Name, ":", at.Line, " ", s.Label["class"], s.Label["method"], s.NumLabel["classes"], s.Value))
		}
		slices.Sort(got)
		equal(t, strings.Join(got, "\n"), `sends:7 [shape] [twice] [2] [10000]
sends:7 [square] [twice] [2] [20000]
shape#twice:2 [shape] [area] [2] [10000]
shape#twice:2 [square] [area] [2] [20000]
square#area:3 [square] [area] [1] [20000]`)
	})
}

func TestAllocationsAddUp(t *testing.T) {
	onEngines(t, profiling(vm.MemoryProfile), func(t *testing.T, config vm.Config) {
		for _, n := range []int64{500, 50_000} {
			m := start(t, profiled(), config)
			succeed(t, errors.Join(m.Call(t.Context(), nil, "keep", n), m.Call(t.Context(), nil, "waste", n)))
			p := readProfile(t, m, vm.MemoryProfile)
			near(t, "the space allocated", total(p, "alloc_space", ""), m.Stats().Allocated)
			near(t, "the space wasted", total(p, "alloc_space", "waste"), 1008*n)
			near(t, "the blocks wasted", total(p, "alloc_objects", "waste"), n)
			near(t, "the blocks kept", total(p, "inuse_objects", "keep"), 2*n)
			equal(t, total(p, "inuse_space", "waste") <= 2*1008+p.Period*2, true)
			p.Sample = slices.DeleteFunc(p.Sample, func(s *profile.Sample) bool { return !s.HasLabel("class", "square") })
			near(t, "the squares", total(p, "inuse_objects", ""), n)
		}
	})
}

func TestAStopLeavesWhatWasInUse(t *testing.T) {
	const limit = 2 << 20
	onEngines(t, profiling(vm.MemoryProfile), func(t *testing.T, config vm.Config) {
		byHeap, bySteps := config, config
		byHeap.MaxHeap, bySteps.MaxSteps = limit, limit/24
		for want, config := range map[error]vm.Config{vm.ErrHeapLimit: byHeap, vm.ErrStepLimit: bySteps} {
			m := start(t, profiled(), config)
			equal(t, m.Call(t.Context(), nil, "hoard", nil), want)
			near(t, "the space in use", total(readProfile(t, m, vm.MemoryProfile), "inuse_space", ""), m.Stats().Allocated)
		}
	})
}

var concurrent = script("", `
type _ Effect.t += Ask : int Effect.t
let rec burn n = if n > 0 then burn (n - 1)
let inner n = for _ = 1 to n do ignore (Sys.opaque_identity (Bytes.create (Effect.perform Ask))); burn 300 done
let middle n = 1 + (try inner n; 0 with effect Ask, k when n < 0 -> Effect.Deep.continue k 0)
let outer n = ignore (try 1 + middle n with effect Ask, k -> Effect.Deep.continue k 1000); burn 1
let spawner n = Thread.join (Thread.create outer n); burn 1
`)

func TestProfilesGoThroughHandlers(t *testing.T) {
	onMachines(t, concurrent(), profiling(vm.CPUProfile|vm.MemoryProfile), func(t *testing.T, m *vm.Machine) {
		succeed(t, m.Call(t.Context(), nil, "outer", 2000))
		memory := readProfile(t, m, vm.MemoryProfile)
		near(t, "the space allocated", total(memory, "alloc_space", "inner"), 1008*2000)
		for _, p := range []*profile.Profile{memory, sampled(t, m, "inner", "outer", 2000)} {
			value := p.SampleType[1].Type
			p.Sample = slices.DeleteFunc(p.Sample, func(s *profile.Sample) bool {
				return total(&profile.Profile{SampleType: p.SampleType, Sample: []*profile.Sample{s}}, value, "inner") == 0
			})
			equal(t, total(p, value, "middle"), total(p, value, ""))
			equal(t, total(p, value, "outer"), total(p, value, ""))
		}
	})
}

func TestAThreadHasAStackOfItsOwn(t *testing.T) {
	onMachines(t, concurrent(), profiling(vm.MemoryProfile), func(t *testing.T, m *vm.Machine) {
		succeed(t, m.Call(t.Context(), nil, "spawner", 2000))
		p := readProfile(t, m, vm.MemoryProfile)
		near(t, "the thread's space", total(p, "alloc_space", "[thread]"), total(p, "alloc_space", "outer"))
		equal(t, total(p, "alloc_space", "spawner") < total(p, "alloc_space", "inner")/100, true)
	})
}

// sampled calls a function until the profile has a sample in another.
func sampled(t *testing.T, m *vm.Machine, frame, function string, arg any) *profile.Profile {
	t.Helper()
	for range 1000 {
		succeed(t, m.Call(t.Context(), nil, function, arg))
		if p := readProfile(t, m, vm.CPUProfile); total(p, "cpu", frame) > 0 {
			return p
		}
	}
	t.Fatalf("%s is never sampled", frame)
	return nil
}

func TestCPUProfile(t *testing.T) {
	onEngines(t, profiling(vm.CPUProfile), func(t *testing.T, config vm.Config) {
		m := start(t, profiled(), config)
		for _, s := range sampled(t, m, "[deeper frames]", "deep", 100_000).Sample {
			equal(t, len(s.Location) <= 130, true)
		}
		sampled(t, m, "[bytes_md5]", "sorts", nil)
		succeed(t, m.Call(t.Context(), nil, "keep", 100_000))
		sampled(t, m, "[major collection]", "sorts", nil)

		m = start(t, profiled(), config)
		succeed(t, m.Call(t.Context(), nil, "naps", nil))
		if asleep := total(readProfile(t, m, vm.CPUProfile), "cpu", "[Host.nap]"); asleep > int64(2*nap) {
			t.Errorf("ten naps count as %v of running", time.Duration(asleep))
		}
		fails(t, m.WriteProfile(io.Discard, vm.SendProfile), "Config.Profiles")
	})
}

// BenchmarkProfileShares reports the share of time given to the method that does
// three quarters of the work.
func BenchmarkProfileShares(b *testing.B) {
	benchmarkEngines(b, profiling(vm.CPUProfile), func(b *testing.B, config vm.Config) {
		m := start(b, profiled(), config)
		for b.Loop() {
			succeed(b, m.Call(b.Context(), nil, "shares", 10_000))
		}
		p := readProfile(b, m, vm.CPUProfile)
		b.ReportMetric(100*float64(total(p, "cpu", "worker#heavy"))/float64(total(p, "cpu", "")), "%heavy")
		b.ReportMetric(float64(total(p, "samples", ""))/time.Duration(total(p, "cpu", "")).Seconds(), "samples/s")
	})
}
