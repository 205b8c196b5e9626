package session

import (
	"cmp"
	"errors"
	"fmt"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
)

// This file explains an object, a closure, a continuation or a send, for `inspect` and `dispatch`.

// Inspect explains an object: its class and ancestors, its variables and its methods.
// Of a closure it gives the function and the captured variables, and of a continuation the frames.
func (s *Session) Inspect(f *Frame, e *Expression) (lines []string, err error) {
	m := s.timeline.Machine
	isContinuation := false
	err = s.with(f, e, func(p *show.Printer, v show.Value) error {
		isContinuation = withoutPrinters(p).View(v, 0).IsContinuation
		switch class := m.ClassOf(v.Word); {
		case isContinuation:
			lines = []string{s.shown(p, "-", v).String()}
		case v.Note.Summary != "":
			lines = []string{s.shown(p, "-", v).String()}
		case class != nil && !v.Flat:
			lines = s.inspectObject(p, class, v)
		case m.Is(v.Word, code.TagClosure) && !v.Flat:
			lines = s.inspectFunction(p, v)
		default:
			return fmt.Errorf("this is not an object, a function or a continuation: %s", s.shown(p, "-", v))
		}
		return nil
	})
	if err == nil && isContinuation {
		// One that the expression itself has made is gone again, and has only been printed.
		k, err := s.locate(f, e)
		if err == nil {
			return s.inspectContinuation(k)
		}
	}
	return lines, err
}

func className(name string) string { return cmp.Or(name, "(object)") }

func (s *Session) inspectObject(p *show.Printer, class *dispatch.Class, v show.Value) []string {
	lines := []string{fmt.Sprintf("object @%d of class %s", p.Heap.Field(v.Word, 1).Int(), className(class.Name))}
	ancestors := s.ancestorNames(class)
	if len(ancestors) > 0 {
		lines = append(lines, "inherits "+strings.Join(ancestors, ", "))
	}
	s.eachVariable(class, v, func(variable dispatch.Variable, part show.Part) {
		line := "  val " + when(variable.Mutable, "mutable ") + s.shown(p, part.Label, part.Value).String()
		switch {
		case variable.Owner == nil:
			line += "  (an updated method)"
		case variable.Anonymous:
			line += "  (captured by " + className(variable.Owner.Class.Name) + ")"
		case variable.Owner != class.Root:
			line += "  (hidden, in " + className(variable.Owner.Class.Name) + ")"
		}
		lines = append(lines, line)
	})
	if s.methodNotes(class.Root) != nil {
		return append(lines, s.prototypeMethodLines(class)...)
	}
	for _, method := range class.Methods {
		// An updated method is glue too, and is listed with the variables.
		if method.Name == code.InitializerName || method.Instance.Function.Debug.Hidden {
			continue
		}
		line := "  method " + when(method.Label == code.None, "private ") + method.Instance.Function.Name
		if t := s.specialise(method.Owner, s.methodType(method), v.Type); t != nil {
			line += " : " + typeText(p.Env, t)
		}
		lines = append(lines, line+when(method.Owner != nil && method.Owner != class.Root, "  (hidden)"))
	}
	return lines
}

// ancestorNames lists the classes that one inherits from. In .prot each operation is a
// class, named after its definition, so there a name is listed once.
func (s *Session) ancestorNames(class *dispatch.Class) (names []string) {
	isProt := s.methodNotes(class.Root) != nil
	seen := map[string]bool{class.Name: true, "": true}
	for _, b := range class.Bindings[1:] {
		if !isProt || !seen[b.Class.Name] {
			names = append(names, className(b.Class.Name))
		}
		seen[b.Class.Name] = true
	}
	return names
}

func when(condition bool, text string) string {
	if condition {
		return text
	}
	return ""
}

func (s *Session) methodType(method dispatch.Method) *types.Type {
	if method.Owner == nil {
		return nil
	}
	sig, _, _ := s.signature(method.Owner.Class)
	if sig == nil {
		return nil
	}
	field, _ := types.FindMethod(sig.Self, method.Name)
	return field.Type
}

func (s *Session) functionLine(f *code.Function) string {
	if !s.hasSource(f) {
		return "function " + f.Name
	}
	return fmt.Sprintf("function %s at %s:%d", f.Name, s.files[f.Debug.File].Name, f.Debug.Line)
}

func (s *Session) inspectClosure(p *show.Printer, closure show.Value) []string {
	lines := []string{s.functionLine(s.timeline.Machine.InstanceOf(closure.Word).Function)}
	for _, part := range s.captures(closure) {
		lines = append(lines, "  captured "+s.shown(p, cmp.Or(part.Label, "_"), part.Value).String())
	}
	return lines
}

// Dispatch explains how a send to an object finds a method.
func (s *Session) Dispatch(f *Frame, receiver *Expression, name string) (lines []string, err error) {
	m := s.timeline.Machine
	err = s.with(f, receiver, func(_ *show.Printer, v show.Value) error {
		class := m.ClassOf(v.Word)
		if class == nil || v.Flat {
			return errors.New("the receiver is not an object")
		}
		var names []string
		for _, method := range class.Methods {
			names = append(names, method.Name)
			if method.Name == name {
				lines = s.explainSend(class, method)
				return nil
			}
		}
		message := fmt.Sprintf("class %s has no method %s", className(class.Name), name)
		if near := source.Nearest(name, names); len(near) > 0 {
			message += "; the nearest is " + near[0]
		}
		return errors.New(message)
	})
	return lines, err
}

func (s *Session) explainSend(class *dispatch.Class, method dispatch.Method) []string {
	tables := &s.timeline.Machine.Tables
	if method.Label == code.None {
		return []string{
			method.Name + " is private, so it has no label, bucket or slot: a send to self is bound when the class is built",
			"it runs " + method.Instance.Function.Name,
		}
	}
	found := tables.Instance(int64(tables.Lookup(class.Word(), method.Label)))
	return []string{
		fmt.Sprintf("%s has label %d: bucket %d, slot %d, with %d slots to a bucket",
			method.Name, method.Label, method.Label/dispatch.BucketSize, method.Label%dispatch.BucketSize, dispatch.BucketSize),
		fmt.Sprintf("there the table of class %s holds %s", className(class.Name), found.Function.Name),
	}
}
