package confinement

import (
	"bytes"
	"errors"
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/native"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// A mode is a way to run a probe.
type mode struct {
	name      string
	newEngine func(*machine.Machine) (machine.Engine, error)
	entry     int32 // the function that Go calls
	// warmUps is the number of honest calls before any other. One is enough for an
	// engine to leave the slow path that it takes at a first call.
	warmUps int
}

func modes() []mode {
	const hot = 6
	evaluated := native.Options{WarmUp: math.MaxInt32}.New
	plain := native.Options{WarmUp: math.MaxInt32, NoEvaluation: true}.New
	optimised := native.Options{WarmUp: 2}.New
	return []mode{
		{"interp", interp.New, subject, 1},
		{"evaluated", evaluated, subject, 1},
		{"plain", plain, subject, 1},
		{"hot", optimised, subject, hot},
		{"hot loop", optimised, inLoop, hot},
		{"hot constants", optimised, onGlobals, hot},
	}
}

func inModes(t *testing.T, test func(*testing.T, mode)) {
	for _, m := range modes() {
		t.Run(m.name, func(t *testing.T) { test(t, m) })
	}
}

const canary = 0x5b

// decoy is as large as a new heap with its slack, wherever in a region's span that starts.
var decoy = bytes.Repeat([]byte{canary}, 2<<20)

func checkDecoy(t *testing.T, p probe) {
	t.Helper()
	if bytes.Count(decoy, []byte{canary}) != len(decoy) {
		decoy = bytes.Repeat([]byte{canary}, len(decoy))
		t.Fatalf("%v wrote to the host's memory", p)
	}
}

// A rig runs one probe in one mode, again and again.
type rig struct {
	*machine.Machine // nil when the next run needs a new one
	t                *testing.T
	probe            probe
	program          *code.Program
	mode             mode
	heir             *dispatch.Class
	empty            heap.Mark // the heap before any operand is made
	regionSize       heap.Value
	requests         strings.Builder
}

func newRig(t *testing.T, p probe, m mode, prelude ...code.Instr) *rig {
	return &rig{t: t, probe: p, program: p.program(t, prelude...), mode: m}
}

func (r *rig) open() {
	m, err := machine.New(r.program, machine.Config{
		NewEngine: r.mode.newEngine, Primitives: prim.Lookup, Host: r, Limits: machine.Limits{Heap: 1 << 18, Steps: 2000},
	})
	if errors.Is(err, native.ErrUnsupported) {
		r.t.Skip(err)
	} else if err != nil {
		r.t.Fatal(err)
	}
	parent, _ := m.Tables.Shape(base, nil)
	shape, _ := m.Tables.Shape(heir, []int64{int64(parent)})
	r.Machine, r.heir = m, m.Tables.Table(int64(shape))
	r.empty, r.regionSize = m.Mark(), m.Mask+heap.WordSize
	if r.mode.entry != onGlobals {
		for range r.mode.warmUps {
			r.Rewind(r.empty)
			_, _, _ = r.call(r.makeOperands(&forger{rig: r}))
			if !r.canRewind() {
				r.empty = m.Mark() // the probe is a collection
			}
		}
	}
}

func (r *rig) canRewind() bool { return r.Epoch() == 0 && r.Mask+heap.WordSize == r.regionSize }

// close collects whatever the runs have left, which must not cause an internal error.
func (r *rig) close() {
	if r.Machine == nil {
		return
	}
	if err := r.Protect(r.CollectMajor); errors.Is(err, machine.ErrInternal) {
		r.t.Errorf("the collection after %v: %v", r.probe, err)
	}
	r.Close()
	r.Machine = nil
}

// Do is a host that notes each request, and carries out none.
func (r *rig) Do(request host.Request) host.Reply {
	if request.Op == host.Read {
		return host.Reply{Number: int64(copy(request.Data, "input"))}
	}
	fmt.Fprintf(&r.requests, " %.20v", request)
	return host.Reply{Number: 1, Texts: []string{"reply"}}
}

// decoyDistance returns the multiple of the region's size that leads into the decoy.
func (r *rig) decoyDistance() heap.Value {
	distance := heap.Value(reflect.ValueOf(decoy).Pointer()) - heap.Value(uintptr(r.Base))
	return (distance + r.regionSize - 1) &^ (r.regionSize - 1)
}

func (r *rig) makeOperands(f *forger) []heap.Value {
	if len(r.probe.operands) == 0 {
		return []heap.Value{heap.Unit}
	}
	return f.makeAll(r.probe.operands)
}

// call returns the result, or else the exception.
func (r *rig) call(operands []heap.Value) (result heap.Value, raised bool, stop error) {
	r.requests.Reset()
	r.Outputs = nil
	stop = r.Protect(func() {
		if r.mode.entry == onGlobals {
			copy(r.Globals, operands)
			slices.Reverse(r.Globals)
			operands = []heap.Value{heap.Unit}
		}
		result = r.Apply(r.NewClosure(r.Tables.InstanceFor(r.mode.entry, r.heir.Root)), operands...)
	})
	if stop == nil && result == heap.Raised {
		return r.Exception, true, nil
	}
	return result, false, stop
}

// An outcome is all that a run has done.
type outcome struct {
	effects string // the result, the operands as they are left, and the requests to the host
	stop    error
	roles   []role // of the operands' points
}

func (o outcome) faulted() bool {
	stop, ok := errors.AsType[*machine.Stop](o.stop)
	return ok && stop.Kind == machine.Faulted
}

func (o outcome) String() string { return fmt.Sprint(o.effects, " ", o.stop) }

// run makes the operands, with some points replaced, and runs the probe on them.
func (r *rig) run(replace func(point int, r role, honest heap.Value) heap.Value) outcome {
	if r.Machine == nil {
		r.open()
	}
	r.Rewind(r.empty)
	f := &forger{rig: r, replace: replace}
	operands := r.makeOperands(f)
	if r.mode.entry == onGlobals {
		// A global never changes, so the warm-up has the same operands.
		for i := 0; i < r.mode.warmUps && r.canRewind(); i++ {
			_, _, _ = r.call(operands)
		}
	}
	result, raised, stop := r.call(operands)
	var effects strings.Builder
	if raised {
		effects.WriteString("raised ")
	}
	for _, v := range append(operands, result) {
		f.describe(&effects, v, 4)
	}
	effects.WriteString(r.requests.String())
	if r.mode.entry == onGlobals || !r.canRewind() {
		r.close()
	}
	return outcome{effects.String(), stop, f.roles}
}

// describe writes the start of a value, with any alias as its original.
func (f *forger) describe(out *strings.Builder, v heap.Value, depth int) {
	const mostFields = 6
	if honest, forged := f.honest[v]; forged {
		v = honest
	}
	if v.IsInt() {
		fmt.Fprint(out, v.Int(), " ")
	}
	if v.IsInt() || depth == 0 {
		return
	}
	tag, words := f.Tag(v), f.Length(v)
	fmt.Fprintf(out, "[%d/%d: ", tag, words)
	if tag == code.TagString {
		words = (words + heap.WordSize - 1) / heap.WordSize
	}
	if words > heap.MaxRefill {
		words = 1 // a boundless block, whose other words are its neighbours'
	}
	for i := range min(words, mostFields) {
		if heap.HoldsValues(tag) {
			f.describe(out, f.Field(v, i), depth-1)
		} else {
			fmt.Fprintf(out, "%x ", f.Field(v, i))
		}
	}
	out.WriteString("] ")
}
