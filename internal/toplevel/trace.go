package toplevel

// This file implements #trace and #untrace.
//
// A traced function is replaced by a relay, which passes its arguments to the session. That
// prints them, calls the function, and prints the result. A closure that captures something is
// made to call the relay, so that other closures of the same code are left alone. Any other
// function is called without a closure, so its code itself gives way to the relay's.
//
// As in OCaml, a function is seen as taking one argument at a time: what f returns is traced as f*.

import (
	"fmt"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

const (
	tracePrimitive = "toplevel_trace"
	// linkTracePrimitive gives the primitive a place in the program.
	linkTracePrimitive = `let module M = struct external f : int -> int -> int -> int = "` + tracePrimitive + `" end in M.f`
)

// A trace says what to print around the calls of some code.
type trace struct {
	name        string
	typ         *types.Type
	real, relay *dispatch.Instance
	// results are the traces of the functions that the calls have returned, by their code.
	results map[*dispatch.Instance]*trace
}

// A tracedFunction is one that #trace has named.
type tracedFunction struct {
	namedValue
	trace *trace
}

func (s *Session) newTrace(name string, t *types.Type, real *dispatch.Instance) *trace {
	m := s.machine
	primitive := slices.IndexFunc(m.Program.Primitives, func(p code.PrimitiveRef) bool { return p.Name == tracePrimitive })
	relay := m.Tables.Relay(real.Function, int32(primitive), int32(len(s.traces)))
	added := &trace{name: name, typ: t, real: real, relay: relay, results: map[*dispatch.Instance]*trace{}}
	s.traces = append(s.traces, added)
	return added
}

// indexOfTraced returns the place in s.traced of a function, under whatever name, or -1.
func (s *Session) indexOfTraced(closure heap.Value) int {
	m := s.machine
	if !m.Is(closure, code.TagClosure) {
		return -1
	}
	return slices.IndexFunc(s.traced, func(f *tracedFunction) bool {
		return m.InstanceOf(s.at(f.place)) == m.InstanceOf(closure)
	})
}

func (s *Session) trace(name *syntax.LongName) {
	m := s.machine
	s.prepare(helper{text: linkTracePrimitive})
	v, found := s.lookUpValue(name)
	if !found {
		return
	}
	closure := s.at(v.place)
	earlier := s.indexOfTraced(closure)
	switch {
	case v.decl.Primitive != nil:
		s.print(fmt.Sprintf("%s is an external function and cannot be traced.\n", v.name))
	case s.arrowOf(v.decl.Type) == nil || !m.Is(closure, code.TagClosure):
		s.print(fmt.Sprintf("%s is not a function.\n", v.name))
	case earlier >= 0:
		s.print(fmt.Sprintf("%s is already traced (under the name %s).\n", v.name, s.traced[earlier].name))
	default:
		t := s.newTrace(v.name, v.decl.Type, m.Tables.Duplicate(m.InstanceOf(closure)))
		s.traced = slices.Insert(s.traced, 0, &tracedFunction{v, t})
		s.redirect(closure, t.relay)
		s.print(fmt.Sprintf("%s is now traced.\n", v.name))
	}
}

func (s *Session) untrace(name *syntax.LongName) {
	v, found := s.lookUpValue(name)
	if !found {
		return
	}
	i := s.indexOfTraced(s.at(v.place))
	if i < 0 {
		s.print(fmt.Sprintf("%s was not traced.\n", v.name))
		return
	}
	s.stopTracing(i)
}

func (s *Session) stopTracing(index int) {
	f := s.traced[index]
	s.traced = slices.Delete(s.traced, index, index+1)
	s.redirect(s.at(f.place), f.trace.real)
	s.print(fmt.Sprintf("%s is no longer traced.\n", f.name))
}

// redirect makes the calls of a function run the code of another instance.
func (s *Session) redirect(closure heap.Value, to *dispatch.Instance) {
	m := s.machine
	if function := m.InstanceOf(closure).Function; function.Captures == 0 {
		symbol := function.Symbol
		*function = *to.Function
		function.Symbol = symbol
	} else {
		m.SetField(closure, 0, heap.Int(int64(to.Number)))
	}
	if err := m.RestartEngine(); err != nil {
		s.end = err
	}
}

// arrowOf returns the function type that t is, or nil.
func (s *Session) arrowOf(t *types.Type) *types.Arrow {
	if t == nil {
		return nil
	}
	env := s.compiler.Env()
	arrow, _ := env.Expand(env.Instance(t)).Desc().(*types.Arrow)
	return arrow
}

// tracedCall is the primitive that a relay calls, with its number, its closure and its arguments.
func (s *Session) tracedCall(m *machine.Machine, a machine.Args) heap.Value {
	m.CheckRange(len(s.traces), int(a.At(0).Int()), 1)
	t := s.traces[a.At(0).Int()]
	closure, block := m.Hold(a.At(1)), m.Hold(a.At(2))
	defer m.Release(closure)

	arguments := make([]heap.Value, t.real.Function.Arity)
	name, resultType := t.name, t.typ
	for i := range arguments {
		if i > 0 {
			s.printStep(name+" -->", "<fun>")
			name += "*"
		}
		resultType = s.printArgument(name, resultType, m.Field(m.Held(block), i))
	}
	callee := s.closureCalling(t.real, closure)
	for i := range arguments {
		arguments[i] = m.Field(m.Held(block), i)
	}
	result := m.Apply(callee, arguments...)
	if result == heap.Raised {
		exception := m.Hold(m.Exception)
		s.printStep(name+" raises", s.value(m.Exception, s.compiler.Env().Ctx().Builtin(types.Exn)))
		return m.Raise(m.Held(exception))
	}
	held := m.Hold(result)
	s.printStep(name+" -->", s.value(result, resultType))
	if s.arrowOf(resultType) == nil || !m.Is(m.Held(held), code.TagClosure) {
		return m.Held(held)
	}
	returned := m.InstanceOf(m.Held(held))
	if t.results[returned] == nil {
		t.results[returned] = s.newTrace(name+"*", resultType, returned)
	}
	return s.closureCalling(t.results[returned].relay, held)
}

// printArgument prints the first argument of a function of type t, and returns the type of its result.
func (s *Session) printArgument(name string, t *types.Type, argument heap.Value) *types.Type {
	arrow := s.arrowOf(t)
	if arrow == nil { // the code takes more arguments than its type shows
		s.printStep(name+" <--", "<abstr>")
		return nil
	}
	label := ""
	if arrow.Label.Optional {
		label = "?"
	}
	if arrow.Label.Name != "" {
		label += arrow.Label.Name + ":"
	}
	s.printStep(name+" <--", label, s.value(argument, arrow.Param))
	return arrow.Result
}

func (s *Session) printStep(start string, value ...layout.Doc) {
	s.printDoc(layout.Box(2, start, layout.Space(), value))
}

// closureCalling returns a closure of an instance, with what another closure has captured.
func (s *Session) closureCalling(instance *dispatch.Instance, other heap.Root) heap.Value {
	m := s.machine
	fields := []heap.Value{heap.Int(int64(instance.Number))}
	for i := range int(instance.Function.Captures) {
		fields = append(fields, m.Field(m.Held(other), code.FirstCapture+i))
	}
	return m.NewBlockOf(code.TagClosure, fields...)
}
