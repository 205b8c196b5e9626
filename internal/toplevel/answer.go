package toplevel

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

func (s *Session) typePrinter(env *types.Env) *printer.Printer {
	p := printer.New(env)
	p.Weak = &s.weak
	return p
}

// value prints a value. It may run the user's printers, which allocate.
func (s *Session) value(word heap.Value, t *types.Type) layout.Doc {
	p := show.New(&s.machine.State, s.compiler.Env())
	p.Depth, p.Steps = s.depth, s.steps
	p.RowFields = show.RowFieldsIn(s.machine)
	p.Extension = func(path *types.Path) (heap.Value, bool) {
		where, known := s.extensions[path.Ident]
		if !known {
			return heap.Unit, false
		}
		return s.at(where), true
	}
	if len(s.printers) > 0 {
		return s.withUserPrinters(p, show.Value{Word: word, Type: t})
	}
	return p.Doc(show.Value{Word: word, Type: t})
}

func (s *Session) printDoc(d layout.Doc) { s.print(layout.Render(d, layout.Width) + "\n") }

// answer prints what a phrase has defined or computed. Before is the scope that it was checked in.
func (s *Session) answer(before *types.Env, phrase *driver.Phrase, objective bool) {
	p := s.typePrinter(before)
	p.Objective = objective
	if phrase.Value != nil {
		t := phrase.Value.Type
		s.printDoc(layout.Box(0, "- : ", p.SchemeDoc(t), layout.Space(), "=", layout.Space(), s.value(s.at(slot{global: phrase.Results}), t)))
		return
	}
	slots := map[*types.Ident]slot{}
	for i, id := range phrase.Shown {
		slots[id] = slot{phrase.Results, i}
	}
	for _, entry := range p.Entries(phrase.Structure.Signature.Items) {
		if v, ok := entry.Item.Decl.(*types.Value); ok && v.Primitive == nil {
			entry.Doc = layout.Box(2, entry.Doc, " =", layout.Space(), s.value(s.at(slots[entry.Item.Ident]), v.Type))
		}
		s.printDoc(entry.Doc)
	}
}

// exceptionText words the exception that ended a phrase.
func (s *Session) exceptionText() string {
	m := s.machine
	switch {
	case m.Exception == m.Predefined(code.StackOverflow):
		return "Stack overflow during evaluation (looping recursion?)."
	case m.Exception == m.Predefined(code.OutOfMemory):
		return "Out of memory during evaluation."
	case m.DescribeException(m.Exception) == "Stdlib.Sys.Break":
		return "Interrupted."
	}
	exception := m.Hold(m.Exception)
	defer m.Release(exception)
	if text, ok := s.registeredText(exception); ok {
		return "Exception: " + text
	}
	value := s.value(m.Held(exception), s.compiler.Env().Ctx().Builtin(types.Exn))
	return layout.Render(layout.Box(0, "Exception:", layout.Space(), value, "."), layout.Width)
}
