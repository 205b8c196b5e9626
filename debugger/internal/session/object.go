package session

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// signature returns the types of a class's members and their scope, or nils.
func (s *Session) signature(class *code.Class) (*types.ClassSig, *types.Env, *types.Path) {
	if index, known := s.classes[class]; known {
		return s.inspector.Class(index)
	}
	return nil, nil, nil
}

func (s *Session) variableType(v dispatch.Variable) *types.Type {
	if v.Owner == nil {
		return nil
	}
	if v.Anonymous {
		return s.capturedType(v.Owner.Class, v.Index)
	}
	if sig, _, _ := s.signature(v.Owner.Class); sig != nil {
		if i := slices.IndexFunc(sig.Vars, func(typed types.InstanceVar) bool { return typed.Name == v.Name }); i >= 0 {
			return sig.Vars[i].Type
		}
	}
	return nil
}

// capturedType finds the type of an anonymous variable in a method that can name it.
func (s *Session) capturedType(class *code.Class, index int32) *types.Type {
	for _, method := range class.Methods {
		if method.Function == code.None || int(method.Function) >= len(s.program.Functions) {
			continue
		}
		f := s.program.Functions[method.Function]
		for _, local := range f.Debug.Locals {
			if local.Home != code.InVariable || local.Index != index {
				continue
			}
			if t := s.localType(place{method.Function, bodyOf(f)}, local); t != nil {
				return t
			}
		}
	}
	return nil
}

func (s *Session) describeObject(v show.Value) (show.Object, bool) {
	m := s.timeline.Machine
	class := m.ClassOf(v.Word)
	if class == nil || m.Length(v.Word) != class.Size {
		return show.Object{}, false
	}
	o := show.Object{Class: class.Name, Identity: m.Field(v.Word, 1).Int()}
	s.eachVariable(class, v, func(_ dispatch.Variable, part show.Part) { o.Variables = append(o.Variables, part) })
	return o, true
}

// eachVariable visits the variables of an object that have names, those of its
// ancestors first. It leaves out the modules that a class in a functor has captured.
func (s *Session) eachVariable(class *dispatch.Class, object show.Value, visit func(dispatch.Variable, show.Part)) {
	for _, field := range inheritedFirst(class) {
		v := class.Variables[field-code.FirstVariable]
		isModule := v.Anonymous && !s.isUntypedLanguage && isModulePath(v.Name)
		if v.Name == "" || isModule || v.Owner != nil && isUpdated(class, v.Name) {
			continue
		}
		value := show.Value{Word: s.timeline.Machine.Field(object.Word, field), Type: s.trueVariableType(object, v)}
		value.Nullable = s.isNullableField(class.Name, v.Name)
		if v.Owner == nil {
			value.Word = s.constantResult(value.Word)
		}
		visit(v, show.Part{Label: v.Name, Value: value})
	}
}

// constantResult returns the closure of an updated method or, if that is only the
// compiler's glue around a field, the field.
func (s *Session) constantResult(closure heap.Value) heap.Value {
	m := s.timeline.Machine
	switch f := m.InstanceOf(closure).Function; {
	case !f.Debug.Hidden:
	case f.Captures == 1:
		return m.Field(closure, code.FirstCapture)
	case len(f.Code) == 2 && f.Code[0].Op == code.Int:
		return heap.Int(int64(f.Code[0].A))
	}
	return closure
}

// isUpdated reports whether a method has been replaced, so that a variable which held
// its old value is no longer used.
func isUpdated(class *dispatch.Class, name string) bool {
	for _, v := range slices.Backward(class.Variables) {
		if v.Owner != nil || v.Name == name {
			return v.Owner == nil
		}
	}
	return false
}

func inheritedFirst(class *dispatch.Class) (fields []int) {
	seen := make([]bool, class.Size)
	add := func(field int) {
		if !seen[field] {
			seen[field], fields = true, append(fields, field)
		}
	}
	var visit func(b *dispatch.Binding)
	visit = func(b *dispatch.Binding) {
		for _, parent := range b.Parents {
			visit(parent)
		}
		for _, field := range b.Slots {
			add(int(field))
		}
	}
	visit(class.Root)
	for field := code.FirstVariable; field < class.Size; field++ {
		add(field)
	}
	return fields
}

// objectType returns the type of the object with an identity, from its class and its `new`.
func (s *Session) objectType(env *types.Env, identity int64) (*types.Type, error) {
	object, err := s.findObject(identity)
	if err != nil {
		return nil, err
	}
	class := s.timeline.Machine.ClassOf(object)
	if class == nil {
		return env.Ctx().NewVar(), nil
	}
	static := s.instancesType(env, class)
	if s.timeline.Ended() != nil || static.IsVar() {
		return s.types.Apart(static), nil
	}
	return s.types.Member(s.solving(&Frame{activation: s.innermost()}), identity, class.Root, static), nil
}

// instancesType returns the type that the source gives the objects of a class.
func (s *Session) instancesType(env *types.Env, class *dispatch.Class) *types.Type {
	ctx := env.Ctx()
	sig, _, path := s.signature(class.Root.Class)
	if path != nil {
		if decl := env.FindType(path); decl != nil {
			return types.NewGeneric(&types.Constr{Path: path, Args: decl.Params})
		}
	}
	if sig == nil {
		return ctx.NewVar()
	}
	methods, _ := types.Methods(sig.Self)
	return ctx.NewObject(slices.DeleteFunc(slices.Clone(methods), types.Field.IsPrivate), nil)
}

// Inspect explains an object: its class and ancestors, its variables and its methods.
// Of a closure it gives the function and the captured variables.
func (s *Session) Inspect(f *Frame, e *Expression) (lines []string, err error) {
	m := s.timeline.Machine
	err = s.with(f, e, func(p *show.Printer, v show.Value) error {
		switch class := m.ClassOf(v.Word); {
		case class != nil && !v.Flat:
			lines = s.inspectObject(p, class, v)
		case m.Is(v.Word, code.TagClosure) && !v.Flat:
			lines = s.inspectFunction(p, v)
		default:
			return fmt.Errorf("this is neither an object nor a function: %s", s.shown(p, "-", v))
		}
		return nil
	})
	return lines, err
}

func className(name string) string { return cmp.Or(name, "(object)") }

func (s *Session) inspectObject(p *show.Printer, class *dispatch.Class, v show.Value) []string {
	lines := []string{fmt.Sprintf("object @%d of class %s", p.Heap.Field(v.Word, 1).Int(), className(class.Name))}
	var ancestors []string
	for _, b := range class.Bindings[1:] {
		ancestors = append(ancestors, className(b.Class.Name))
	}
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
	for _, method := range class.Methods {
		if method.Name == code.InitializerName || method.Instance.Function.Debug.Hidden && method.Owner != nil {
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
			if names = append(names, method.Name); method.Name == name {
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
