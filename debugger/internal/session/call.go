package session

import (
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// This file words a call as the source would write it, for backtraces and lists of calls.

// briefSteps bounds the parts of a value that shares a line with others. A lone string keeps the usual bound.
const briefSteps = 40

// brief words a value within a line. read must not allocate, and is called as by Try.
func (s *Session) brief(env *types.Env, read func() show.Value) (text string) {
	e := &Expression{env: env, compute: func(*Frame) (show.Value, error) { return read(), nil }}
	err := s.with(nil, e, func(p *show.Printer, v show.Value) error {
		if v.Flat || !p.Heap.Is(v.Word, code.TagString) {
			p.Steps = briefSteps
		}
		p.IsBrief = true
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

func labelText(label types.Label) string {
	switch {
	case label.Optional:
		return "?" + label.Name + ":"
	case label.Name != "":
		return "~" + label.Name + ":"
	default:
		return ""
	}
}

// methodName returns the name of the method or initializer that a function defines, or else "".
func (s *Session) methodName(f *code.Function) string {
	if s.methodNames == nil {
		s.methodNames = map[*code.Function]string{}
		for _, class := range s.program.Classes {
			for _, method := range class.Methods {
				if method.Function == code.None {
					continue
				}
				// The function has the name that the source gives, which a dialect may not use for the label.
				defined := s.program.Functions[method.Function]
				s.methodNames[defined] = defined.Name[strings.LastIndexByte(defined.Name, '#')+1:]
			}
		}
	}
	return s.methodNames[f]
}

// isConstructor reports whether a function is one that builds the objects of a class.
func isConstructor(f *code.Function) bool {
	return strings.HasPrefix(f.Name, "new ") && !strings.Contains(f.Name, "(fun)") && f.Class != code.None
}

// takesObject reports whether the first argument of a function is one that the source does not
// write as such: a method's receiver, or the object that a subclass gives a constructor to fill.
func (s *Session) takesObject(i *dispatch.Instance) bool {
	// After a let, a class takes its further arguments in a closure that its constructor makes.
	makesIt := func(f *code.Function) bool { return slices.Contains(f.Code, code.Instr{Op: code.Closure, A: i.Index}) }
	return s.methodName(i.Function) != "" || isConstructor(i.Function) && !slices.ContainsFunc(s.program.Functions, makesIt)
}

// argument returns a frame's argument, counting from 0. A method's first is its receiver.
func (f *Frame) argument(i int) heap.Value { return f.activation.Slots[int(f.function().Arity)-1-i] }

// namesArgument reports whether a variable of a frame's function stands for one of its arguments.
func (f *Frame) namesArgument(i int) bool {
	slot := f.function().Arity - 1 - int32(i)
	isIt := func(l code.LocalName) bool { return l.Home == code.InSlot && l.Index == slot }
	return slices.ContainsFunc(f.function().Debug.Locals, isIt)
}

// receiverText names the object of a frame that runs a method, or else returns "".
func (s *Session) receiverText(f *Frame) string {
	m := s.timeline.Machine
	if s.methodName(f.function()) == "" || m.ClassOf(f.argument(0)) == nil {
		return ""
	}
	return fmt.Sprint("@", m.Field(f.argument(0), 1).Int())
}

// argumentsText words the arguments of a frame as they are now, each after a space.
func (s *Session) argumentsText(f *Frame) string {
	if slices.Contains(s.program.Inits, f.activation.Instance.Index) {
		return ""
	}
	first := 0
	if s.takesObject(f.activation.Instance) {
		first++
	}
	var text strings.Builder
	env, parameters := s.typingEnv(f), s.parameters(f)
	for i := first; i < len(parameters); i++ {
		if s.isUntypedLanguage && !f.namesArgument(i) {
			continue // it is the compiler's own, as for a suspended computation
		}
		value := s.brief(env, func() show.Value {
			return show.Value{Word: f.argument(i), Type: parameters[i].Type, Note: s.argumentNote(f.function(), i)}
		})
		text.WriteString(" " + labelText(parameters[i].Label) + asArgument(value))
	}
	return text.String()
}
