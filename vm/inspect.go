package vm

// This file describes programs and values to people.

import (
	"github.com/omlvm/omlvm/bytecode"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/convert"
)

// An Export is a top-level value or class that Go can use.
type Export struct {
	// Name is what Lookup, Call or NewObject takes.
	Name string
	// Type is in ML's syntax, with abbreviations expanded. For a class it is the type of
	// "new". It is for people: a huge type is cut short, and the form may change.
	Type  string
	Class bool
}

// Exports lists what a program exports, which is nothing unless it was compiled with
// compiler.Options.Export or by build -export. It runs nothing.
func Exports(program *bytecode.Program) []Export {
	if program == nil {
		return nil
	}
	p := (*code.Sealed)(program).Open()
	if p == nil || p.Interface == nil {
		return nil
	}
	converter := convert.New(p.Interface)
	var exports []Export
	for _, e := range p.Interface.Exports {
		t := converter.Type(e.Type)
		if _, ofNew := t.Function(); e.Class && ofNew != nil {
			t = ofNew
		}
		exports = append(exports, Export{Name: e.Name, Type: t.Signature(), Class: e.Class})
	}
	return exports
}

// String returns the value as the toplevel prints it, but on one line and with no module
// before a constructor or a field. It shows at most 300 parts, marks cycles, and runs no ML.
func (v *Value) String() string {
	m, ok := v.handle().Owner().(*Machine)
	if !ok {
		return "<nil>"
	}
	if m.state == closed || v.handle().Type() == nil {
		return "<released>"
	}
	// Only a heap that the program has damaged can stop the printing.
	text := "<damaged>"
	_ = m.inner.Protect(func() {
		if value, t, err := m.converter.Open(v.handle()); err == nil {
			text = m.converter.Print(value, t)
		}
	})
	return text
}
