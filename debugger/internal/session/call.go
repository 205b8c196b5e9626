package session

import (
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// This file words a call as the source would write it, for backtraces and lists of calls.

// briefSteps bounds the parts of a value, and the bytes of a string, that share a line with others.
const briefSteps = 40

// brief words a value within a line. read must not allocate, and is called as by Try.
func (s *Session) brief(env *types.Env, read func() show.Value) (text string) {
	e := &Expression{env: env, compute: func(*Frame) (show.Value, error) { return read(), nil }}
	err := s.with(nil, e, func(p *show.Printer, v show.Value) error {
		p.Steps = briefSteps
		text = p.Line(v)
		return nil
	})
	if err != nil {
		return "<" + err.Error() + ">"
	}
	return text
}

// asArgument puts the text of a value in parentheses, unless it is one word or has its own.
func asArgument(text string) string {
	isEnclosed := strings.IndexAny(text, `([{<"'`) == 0
	if strings.HasPrefix(text, "-") || strings.Contains(text, " ") && !isEnclosed {
		return "(" + text + ")"
	}
	return text
}

// isMethod reports whether a function is the definition of a method, or an initializer.
func (s *Session) isMethod(f *code.Function) bool {
	return slices.ContainsFunc(s.program.Classes, func(class *code.Class) bool {
		return slices.ContainsFunc(class.Methods, func(m code.Method) bool {
			return m.Function != code.None && s.program.Functions[m.Function] == f
		})
	})
}

// argument returns a frame's argument, counting from 0. A method's first is its receiver.
func (f *Frame) argument(i int) heap.Value { return f.activation.Slots[int(f.function().Arity)-1-i] }

// receiverText names the object of a frame that runs a method, or else returns "".
func (s *Session) receiverText(f *Frame) string {
	m := s.timeline.Machine
	if !s.isMethod(f.function()) || m.ClassOf(f.argument(0)) == nil {
		return ""
	}
	return fmt.Sprint("@", m.Field(f.argument(0), 1).Int())
}

// argumentsText words the arguments of a frame as they are now, each after a space.
func (s *Session) argumentsText(f *Frame) string {
	function := f.function()
	first, end := 0, int(function.Arity)
	switch {
	case slices.Contains(s.program.Inits, f.activation.Instance.Index):
		return ""
	case s.isMethod(function):
		first++
	case isConstructor(function):
		end-- // the last is the object, if a subclass is building one
	}
	var text strings.Builder
	env, parameters := s.env(f), s.parameters(f)
	for i := first; i < end; i++ {
		value := s.brief(env, func() show.Value { return show.Value{Word: f.argument(i), Type: parameters[i].Type} })
		text.WriteString(" " + asArgument(value))
	}
	return text.String()
}
