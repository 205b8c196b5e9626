package session

// This file shows the objects and the functions of .prot programs in the terms of their source.

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// methodNotes describes the methods of a binding's class, or is nil if that is not of .prot.
func (s *Session) methodNotes(b *dispatch.Binding) dialect.MethodNotes {
	if !s.isUntypedLanguage || b == nil {
		return nil
	}
	return s.inspector.MethodNotes(b.Class.Symbol)
}

// isOverride reports whether a variable holds the update of the method of its name, or else 0.
func (s *Session) isOverride(v dispatch.Variable) bool {
	return !v.Anonymous && s.methodNotes(v.Owner) != nil
}

// overrideOf shows an updated method: by its result, if its body is only a variable or a constant.
func (s *Session) overrideOf(v dispatch.Variable, closure heap.Value) show.Part {
	m := s.timeline.Machine
	part := show.Part{Label: v.Name, Value: show.Value{Word: closure, Note: s.methodNotes(v.Owner)(v.Name)}}
	f := m.InstanceOf(closure).Function
	if f.Arity != 1 || len(f.Code) != 2 {
		return part
	}
	switch load := f.Code[0]; load.Op {
	case code.Captured:
		part.Word = m.Field(closure, code.FirstCapture+int(load.A))
	case code.Int:
		part.Word = heap.Int(int64(load.A))
	case code.Const:
		part.Word = m.Constants[load.A]
	case code.Global:
		part.Word = m.Globals[load.A]
	}
	return part
}

// prototypeMethodLines lists the methods of an object for `inspect`, each under the name of its definition.
func (s *Session) prototypeMethodLines(class *dispatch.Class) (lines []string) {
	for _, method := range class.Methods {
		note := s.methodNotes(method.Owner)(method.Name)
		if note.Type == nil {
			continue
		}
		lines = append(lines, "  method "+when(method.Label == code.None, "private ")+definitionOf(class, method).Function.Name+
			" : "+note.Type.String()+when(method.Owner != class.Root, "  (hidden)"))
	}
	return lines
}

// definitionOf passes over the stub by which `new` makes a public method look for its update.
func definitionOf(class *dispatch.Class, method dispatch.Method) *dispatch.Instance {
	root := class.Root
	if method.Instance.Binding != root {
		return method.Instance
	}
	i := slices.IndexFunc(root.Class.Supers, func(super code.Super) bool { return root.Class.Methods[super.Method].Name == method.Name })
	return root.Supers[i]
}

// inferredFunctions lists the top-level functions that no later definition hides. They have
// no globals, and so show only their types.
func (s *Session) inferredFunctions() (expressions []*Expression) {
	if !s.isUntypedLanguage {
		return nil
	}
	isHidden := map[string]bool{}
	for _, d := range slices.Backward(s.inspector.InferredDefinitions()) {
		if d.IsFunction && !isHidden[d.Name] {
			value := show.Value{Word: heap.Unit, Note: dialect.Note{Summary: "<fun>", Type: d.Note.Type}}
			expressions = append(expressions, &Expression{text: d.Name, env: s.untyped, compute: func(*Frame) (show.Value, error) { return value, nil }})
		}
		isHidden[d.Name] = true
	}
	return expressions
}
