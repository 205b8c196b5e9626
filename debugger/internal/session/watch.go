package session

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"unicode"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A watch is one field of one block.
type watch struct {
	name  string
	field int32
	typ   *types.Type
	env   *types.Env
	// An object is known by its identity, and a record by its trail.
	identity heap.Value
	trail    *timeline.Trail
}

// WatchTarget reads EXPR.x as a value and the name of one of its fields. A lone name
// is an instance variable of self, and anything else a reference.
func (s *Session) WatchTarget(f *Frame, text string) (owner *Expression, field string, err error) {
	if dot := strings.LastIndexByte(text, '.'); dot > 0 && isName(text[dot+1:]) && !isModulePath(text[:dot]) {
		owner, err = s.Compile(f, text[:dot])
		return owner, text[dot+1:], err
	}
	if self := s.Self(f); self != nil && slices.ContainsFunc(f.classVariables(), func(v code.ClassVariable) bool {
		return v.Name == text && !v.Anonymous
	}) {
		return self, text, nil
	}
	owner, err = s.Compile(f, text)
	return owner, "contents", err
}

func isName(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '\''
	})
}

func isModulePath(text string) bool {
	return !slices.ContainsFunc(strings.Split(text, "."), func(name string) bool {
		return !isName(name) || !unicode.IsUpper([]rune(name)[0])
	})
}

// A Watchable is a field that has been found fit to watch.
type Watchable struct {
	What  string
	watch watch
	owner *Expression
	frame *Frame
}

// FindWatchable checks that a field of a value can be watched. The result is valid
// until the next motion.
func (s *Session) FindWatchable(f *Frame, owner *Expression, field string) (*Watchable, error) {
	m := s.timeline.Machine
	w, born := &Watchable{owner: owner, frame: f}, m.NextIdentity
	err := s.with(f, owner, func(p *show.Printer, v show.Value) (err error) {
		w.watch = watch{name: field, env: p.Env}
		class := m.ClassOf(v.Word)
		if v.Flat || class == nil {
			w.What = "on " + owner.text + "." + field
			return findRecordField(&w.watch, p.Env, v.Type)
		}
		if w.watch.identity = m.Field(v.Word, 1); w.watch.identity.Int() >= born.Int() {
			return timeline.ErrFresh
		}
		w.What = fmt.Sprintf("on @%d.%s", w.watch.identity.Int(), field)
		return s.findVariable(&w.watch, class, v.Type)
	})
	if err == nil && owner.isCell {
		err = fmt.Errorf("%s never leaves its function, so it is kept in the frame and not in the heap; "+
			"use a breakpoint with a condition on it", owner.text)
	}
	return w, err
}

func (s *Session) findVariable(w *watch, class *dispatch.Class, known *types.Type) error {
	var names []string
	for i, v := range slices.Backward(class.Variables) {
		names = append(names, v.Name)
		if v.Name == w.name && v.Mutable {
			w.field, w.typ = int32(code.FirstVariable+i), s.specialiser(class, known)(s.variableType(v))
			return nil
		}
	}
	if slices.Contains(names, w.name) {
		return fmt.Errorf("the instance variable %s is not mutable", w.name)
	}
	return fmt.Errorf("the object has no instance variable %s; it has %s", w.name, listOrNone(names))
}

func findRecordField(w *watch, env *types.Env, typ *types.Type) error {
	var decl *types.TypeDecl
	if typ != nil {
		_, _, decl = env.ConcreteDecl(typ)
	}
	if decl == nil || decl.Kind != types.RecordType {
		return errors.New("only an instance variable of an object, a field of a record, or a reference can be watched")
	}
	var names []string
	for i, field := range decl.Fields {
		if names = append(names, field.Name); field.Name != w.name {
			continue
		}
		if !field.Mutable {
			return fmt.Errorf("the field %s is not mutable", w.name)
		}
		if w.field, w.typ = int32(i), field.Type; decl.Layout == types.ExtensionRecord {
			w.field++
		}
		if name, ok := env.Expand(typ).Desc().(*types.Constr); ok {
			w.typ, _ = env.Apply(decl.Params, field.Type, name.Args)
		}
		return nil
	}
	return fmt.Errorf("the record has no field %s; it has %s", w.name, listOrNone(names))
}

func listOrNone(names []string) string {
	if len(names) == 0 {
		return "none"
	}
	return strings.Join(names, ", ")
}

// Watch stops after each assignment to a field.
func (s *Session) Watch(target *Watchable) (*Breakpoint, error) {
	w := target.watch
	if !w.identity.IsInt() {
		var err error
		w.trail, err = s.timeline.Follow(func() (heap.Value, error) {
			v, err := target.owner.compute(target.frame)
			return v.Word, err
		})
		if err != nil {
			return nil, err
		}
	}
	return s.add(&Breakpoint{Kind: AtWatch, What: target.What, watch: &w}), nil
}

// storedField returns the field that an instruction assigns, or None.
func storedField(at machine.Frame) int32 {
	switch in := at.Instance.Function.Code[at.PC]; in.Op {
	case code.SetField, code.SetFloatField:
		return in.A
	case code.SetVariable:
		return at.Instance.Binding.Slots[in.A]
	default:
		return code.None
	}
}

// watchAhead returns the watch whose field the next instruction assigns, if any.
func (s *Session) watchAhead(at interp.Frame) *Breakpoint {
	field, m := storedField(at.Frame), s.timeline.Machine
	if field == code.None {
		return nil
	}
	block := at.Slots[len(at.Slots)-1]
	for _, b := range s.breakpoints {
		switch w := b.watch; {
		case w == nil || w.field != field:
		case w.trail != nil && s.timeline.IsAt(w.trail, block),
			w.trail == nil && m.Is(block, code.TagObject) && m.Field(block, 1) == w.identity:
			return b
		}
	}
	return nil
}

// assign runs the instruction that a watch is waiting for.
func (s *Session) assign(b *Breakpoint, at interp.Frame) *Stop {
	m, w, block := s.timeline.Machine, b.watch, at.Slots[len(at.Slots)-1]
	field := func() string {
		return s.printer(w.env).Line(show.Value{Word: m.Field(block, int(w.field)), Type: w.typ, Flat: m.Is(block, code.TagFloats)})
	}
	old, assigned := field(), m.LocateInText(at.Frame)
	s.timeline.Step()
	stop := &Stop{Reason: AtWatch, Breakpoint: b, Detail: fmt.Sprintf("%s: %s -> %s", w.name, old, field())}
	if s.atLineStart(s.timeline.Now()) {
		stop.Detail += fmt.Sprintf(", assigned at %s:%d", assigned.File, assigned.Line)
	}
	return stop
}
