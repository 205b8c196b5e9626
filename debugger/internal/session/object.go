package session

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect/views"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// This file finds the variables of an object, and their types.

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
		word := s.timeline.Machine.Field(object.Word, field)
		switch {
		case v.Name == views.DictionariesVariable:
			for _, method := range s.prototypeMethods(class, word) {
				visit(dispatch.Variable{}, method)
			}
		case s.isOverride(v):
			if !word.IsInt() {
				visit(dispatch.Variable{}, s.overrideOf(v, word))
			}
		case v.Owner != nil:
			value := show.Value{Word: word, Type: s.trueVariableType(object, v), Note: s.variableNote(class, v)}
			visit(v, show.Part{Label: v.Name, Value: value})
		case !s.isStub(word):
			visit(v, show.Part{Label: sourceName(v.Name), Value: show.Value{Word: s.constantResult(word)}})
		}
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
