package session

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// This file reads the expressions of code whose types are not known: that of the small
// dialects, of the library, and of a program that another version of omlvm has built.

// compilePath reads NAME or @N, and then any number of .FIELD.
func (s *Session) compilePath(f *Frame, text string) (*Expression, error) {
	names := strings.Split(strings.TrimSpace(text), ".")
	e, err := s.untypedRoot(f, names[0])
	if err != nil {
		return nil, err
	}
	for _, name := range names[1:] {
		e = s.part(e, e.text+"."+name, maxListed, func(parts []show.Part) int {
			return slices.IndexFunc(parts, func(p show.Part) bool { return p.Label == name })
		})
	}
	return e, nil
}

func (s *Session) untypedRoot(f *Frame, name string) (*Expression, error) {
	if _, identities := objectNames(name); len(identities) == 1 && name[0] == '@' {
		return &Expression{text: name, env: s.untyped, compute: func(*Frame) (show.Value, error) {
			object, err := s.findObject(identities[0])
			return show.Value{Word: object}, err
		}}, nil
	}
	variables := slices.Concat(s.globals(), s.inferredFunctions(), s.instanceVariables(f), s.locals(f))
	for _, e := range slices.Backward(variables) {
		if e.text == name {
			return e, nil
		}
	}
	if len(s.Sources()) == 0 {
		return nil, ErrStripped
	}
	if !isName(name) {
		return nil, errors.New("no types are known for this code, so an expression can only be a variable or @N, followed by any .FIELD")
	}
	return nil, fmt.Errorf("there is no variable %s here", name)
}

// instanceVariables lists the receiver of a frame and the variables that its class names.
func (s *Session) instanceVariables(f *Frame) []*Expression {
	self := s.Self(f)
	if self == nil {
		return nil
	}
	expressions := []*Expression{self}
	for i, v := range f.classVariables() {
		binding := f.activation.Instance.Binding
		field := int(binding.Slots[i])
		note := s.variableNote(binding.Table, binding.Table.Variables[field-code.FirstVariable])
		expressions = append(expressions, &Expression{text: v.Name, env: self.env, compute: func(f *Frame) (show.Value, error) {
			object, err := self.compute(f)
			return show.Value{Word: s.timeline.Machine.Field(object.Word, field), Note: note}, err
		}})
	}
	return expressions
}

// globals lists the top-level values that have been computed, with no types.
func (s *Session) globals() (expressions []*Expression) {
	m := s.timeline.Machine
	for i := range s.program.Globals {
		unit, name, _ := strings.Cut(s.program.GlobalName(int32(i)), ":")
		isOwn := slices.ContainsFunc(s.program.Files, func(f code.File) bool { return f.Unit == unit && !f.Library })
		isMadeUp := strings.HasPrefix(name, "<")
		if isOwn && !isMadeUp && m.Globals[i] != heap.Unset {
			expressions = append(expressions, &Expression{text: name, env: s.untyped, compute: func(*Frame) (show.Value, error) {
				value := m.Globals[i]
				if s.isUntypedLanguage && m.Is(value, code.TagForward) { // a definition that has been needed
					value = m.Field(value, 0)
				}
				return show.Value{Word: value, Note: s.noteAt(dialect.GlobalPlace(s.program.Globals[i]))}, nil
			}})
		}
	}
	return expressions
}

// VariableNames lists what can be named in a frame whose types are not known.
func (s *Session) VariableNames(f *Frame) (names []string) {
	if s.timeline == nil || s.scope(f) != nil {
		return nil
	}
	for _, e := range slices.Concat(s.globals(), s.inferredFunctions(), s.instanceVariables(f), s.locals(f)) {
		names = append(names, e.text)
	}
	return names
}
