package toplevel

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// A helper is an expression that the session itself needs. If it names a unit of the library,
// it is only worth having once the phrases have linked that unit.
type helper struct{ unit, text string }

func (s *Session) at(where slot) heap.Value {
	return s.machine.Field(s.machine.Globals[where.global], where.field)
}

// prepare compiles a helper on first use, and reports whether it is there.
func (s *Session) prepare(h helper) (slot, bool) {
	if where, ok := s.helpers[h.text]; ok {
		return where, true
	}
	isLinked := slices.ContainsFunc(s.machine.Program.Files, func(f code.File) bool { return f.Unit == h.unit })
	if h.unit != "" && !isLinked {
		return slot{}, false
	}
	phrase, err := s.compiler.CompileOwn(h.text)
	if err != nil || s.run(phrase) != nil {
		return slot{}, false
	}
	s.helpers[h.text] = slot{global: phrase.Results}
	return s.helpers[h.text], true
}

// flush writes out what a phrase has printed, so that it comes before the answer.
func (s *Session) flush() {
	// Failures are the phrase's own business: it may have closed a channel.
	if where, ok := s.prepare(helper{"Stdlib__Format", "Stdlib__Format.print_flush"}); ok {
		_, _ = s.machine.Call(s.at(where), heap.Unit)
	}
	_ = prim.Flush(s.machine)
}

// registeredText words an exception with the printers that phrases have registered.
func (s *Session) registeredText(exception heap.Root) (string, bool) {
	m := s.machine
	where, ok := s.prepare(helper{"Stdlib__Printexc", "Stdlib__Printexc.use_printers"})
	if !ok {
		return "", false
	}
	option, err := m.Call(s.at(where), m.Held(exception))
	if err != nil || !m.Is(option, 0) || !m.Is(m.Field(option, 0), code.TagString) {
		return "", false
	}
	return m.String(m.Field(option, 0)), true
}

// withOwnPrimitives adds those through which running code calls the session back.
func (s *Session) withOwnPrimitives(lookUp func(string) (machine.Primitive, bool)) func(string) (machine.Primitive, bool) {
	return func(name string) (machine.Primitive, bool) {
		switch name {
		case showPrimitive:
			return machine.Primitive{Arity: 2, Call: s.showParameter}, true
		case tracePrimitive:
			return machine.Primitive{Arity: 3, Call: s.tracedCall}, true
		}
		return lookUp(name)
	}
}
