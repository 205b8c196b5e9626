// Package vm runs compiled ML programs, within limits and with only what the host
// grants them, and lets Go and ML call each other.
//
// A Machine has its own heap and stack, so any number may run one bytecode.Program
// at once. A machine and its Values belong to one goroutine at a time; to stop it
// from another, cancel its context. Whatever a program does, even through Obj, it
// reaches only its own machine's memory and what Config grants.
//
// Values are converted by their ML types, and a mismatch is an error:
//
//	ML                                 Go
//	int, char, int32, int64, nativeint any integer type that holds the value
//	float                              float64, float32
//	string, bytes                      string, []byte
//	bool                               bool
//	unit                               struct{}, or nil
//	t option                           *T
//	t list, t array                    []T
//	t1 * t2                            a struct with those fields in order, []any
//	{ field_name : t }                 a struct with FieldName, map[string]any
//	a variant, declared or polymorphic Variant, a struct with a field for each constructor
//	an enumeration                     also string, a named integer type
//	(k * v) list, (k, v) Hashtbl.t     map[K]V
//	float, int                         time.Time, time.Duration: seconds, nanoseconds
//	a function                         a func, with an optional context and error
//	an abstract type of Host           any value, which ML holds and does not copy
//	a class type of Host               a value with those methods, likewise
//	any type                           *Value
//
// A struct's tag `ml:"name"` renames a field, and `ml:"-"` leaves it out. A
// struct may have more fields than its record.
//
// In an interface value, integers are int, byte, int32 and int64, a float is float64,
// bytes are []byte and unit is struct{}. An option is nil or its contents. Lists,
// arrays and tuples are []any, and records are map[string]any. A string, a bool and
// a Go value are themselves, and all else, a variant too, is a *Value.
package vm

import (
	"context"
	"errors"
	"reflect"

	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/convert"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/profiler"
	"github.com/omlvm/omlvm/internal/vm/quota"
)

// A Machine runs one program. Close gives back its memory and its files at once. If it is
// dropped instead, as by a sync.Pool, that happens after Go has collected it and its Values.
type Machine struct {
	shared    *sharedProgram
	inner     *machine.Machine // nil once closed
	lastStats Stats            // for then
	engine    Engine
	system    host.System
	converter *convert.Converter
	profiler  *profiler.Profiler // nil unless profiles are recorded
	profiles  Profile
	remains   *remains // nil until the program has left something open

	state state
	depth int // the calls from Go in progress
	// stop ended a call, and is yet to end the calls around it, or its return hook.
	stop *machine.Stop
	// overLimit says that the last call was stopped by the heap limit.
	overLimit bool
	crossing  crossing
	errors    []*convert.ErrorBinding // in order of name
	imports   []machine.Primitive     // as in sharedProgram
	exports   []export                // by index in the interface; each is zero until it is used
}

type state uint8

const (
	loaded state = iota
	started
	ready // every top-level definition has been evaluated
	closed
)

// New loads a program into a new machine. It runs nothing.
func New(program *bytecode.Program, config Config) (*Machine, error) {
	if program == nil || (*code.Sealed)(program).Open() == nil {
		return nil, errors.New("vm: there is no program")
	}
	if err := config.check(); err != nil {
		return nil, err
	}
	quota.Tidy()
	if !quota.Allows(machineBytes) {
		return nil, ErrOutOfMemory
	}
	shared, err := share((*code.Sealed)(program))
	if err != nil {
		return nil, err
	}
	p := (*code.Sealed)(program).Open()
	m := &Machine{shared: shared, engine: config.Engine, system: config.system(), converter: convert.New(p.Interface), profiles: config.Profiles}
	m.system.Executable = (*code.Sealed)(program).Executable()
	m.converter.Owner, m.converter.HandleType = m, reflect.TypeFor[*Value]()
	m.converter.VariantType, m.converter.ResultError = reflect.TypeFor[Variant](), newResultError
	m.converter.Gate = (*gate)(m)
	if err := m.bindHost(p.Interface, config.Functions); err != nil {
		return nil, err
	}
	inner := machine.Config{
		NewEngine: m.engineMaker(config.Dump), Primitives: m.primitive, Host: &m.system, Stress: config.Stress,
		Limits: machine.Limits{Heap: config.MaxHeap, Stack: config.MaxStack, Steps: config.MaxSteps},
		IsSolo: (*code.Sealed)(program).IsSolo(),
	}
	if m.profiles != 0 {
		m.profiler = profiler.New(m.profiles.kinds(), &inner)
	}
	if m.inner, err = shared.template.New(inner); err != nil {
		return nil, m.publicError(err)
	}
	m.converter.Machine = m.inner
	if m.profiler != nil {
		m.profiler.Start(m.inner)
	}
	return m, nil
}

// Run evaluates the program's top-level definitions, and then its at_exit functions.
// It may be called once. If it returns nil, the definitions can be used from Go.
//
// Here and in every other call into ML, the error is an *Exception, an *ExitError,
// ErrHeapLimit, ErrStepLimit, ErrOutOfMemory or the cause of the context's end, unless
// the call itself was wrong, the program has misused Obj or omlvm has failed with
// ErrInternal.
func (m *Machine) Run(ctx context.Context) error {
	if m.state == started || m.state == ready {
		return errors.New("vm: the program has already been run")
	}
	return m.enter(ctx, func() error {
		m.state = started
		err := m.inner.Run()
		if err == nil {
			m.state = ready
		}
		return err
	})
}

// Close returns the machine's memory to the system, and closes the files that the
// program left open. It fails only if a host function calls it.
func (m *Machine) Close() error {
	if m.depth > 0 {
		return errors.New("vm: a running machine cannot be closed")
	}
	if m.state != closed {
		m.state, m.exports, m.crossing = closed, nil, crossing{}
		if m.profiler != nil {
			m.profiler.Close()
		}
		m.forgetRemains()
		m.system.CloseAll()
		m.closeInner()
		m.converter.ReleaseGoValues()
		quota.Return(machineBytes)
	}
	return nil
}

// closeInner lets another machine have the inner one's memory, unless a profile still needs it.
func (m *Machine) closeInner() {
	m.lastStats = m.Stats()
	if m.profiler != nil {
		m.inner.Close()
	} else {
		m.inner.Discard()
	}
	m.inner, m.converter.Machine = nil, nil
}

// Stats are what a machine has done so far. Sizes are in bytes.
type Stats struct {
	// Engine is Native or Interp.
	Engine Engine
	Steps  int64

	MinorCollections, MajorCollections int64
	// Allocated counts all values made, and Promoted those that outlived a minor
	// collection.
	Allocated, Promoted int64
	// PeakHeap is the largest size of the heap, garbage included.
	PeakHeap int64

	// Classes is the number of method tables built, and Labels that of method names.
	Classes, Labels int
	// TableBytes is the size of the two-level tables, and FlatTableBytes what tables
	// with an entry for every class and label would take.
	TableBytes, FlatTableBytes int64
}

// Stats returns the machine's totals.
func (m *Machine) Stats() Stats {
	if m.inner == nil {
		return m.lastStats
	}
	memory, tables := m.inner.Stats(), m.inner.Tables.Stats()
	return Stats{
		Engine: m.engine, Steps: m.inner.Steps(),
		MinorCollections: memory.MinorCollections, MajorCollections: memory.MajorCollections,
		Allocated: memory.Allocated, Promoted: memory.Promoted, PeakHeap: memory.Peak,
		Classes: tables.Classes, Labels: tables.Labels, TableBytes: tables.Bytes, FlatTableBytes: tables.FlatBytes,
	}
}
