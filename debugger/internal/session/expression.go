package session

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// An Expression is a way of getting a value in a frame. Since all that it does is
// undone, it is computed again each time that the value is needed.
type Expression struct {
	text      string
	env       *types.Env
	typ       *types.Type // nil if not known beforehand
	compute   func(*Frame) (show.Value, error)
	isCell    bool // it names a reference that has no block
	usesFrame bool
	outer     []*outerVariable // what it takes from other frames
	// isPerFrame says that it was compiled for a place, and must be checked again in each frame.
	isPerFrame bool
	quick      *quickQuery // nil unless it was compiled
}

// scopeAt returns the scope of an instruction, or nil if its types are not known.
func (s *Session) scopeAt(at place) *driver.Scope {
	if at.function == code.None || int(at.function) >= len(s.program.Functions) {
		return nil
	}
	scope, _ := s.inspector.Scope(at.function, at.pc)
	return scope
}

// scope returns the scope of a frame or, for nil, that of the program's end.
func (s *Session) scope(f *Frame) *driver.Scope {
	if f == nil {
		scope, _ := s.inspector.Scope(code.None, 0)
		return scope
	}
	return s.scopeAt(place{f.activation.Instance.Index, f.activation.PC})
}

// env returns the types that are in scope in a frame, which may be nil.
func (s *Session) env(f *Frame) *types.Env {
	if scope := s.scope(f); scope != nil {
		return scope.Env
	}
	return s.untyped
}

// Env returns all that an expression may name in a frame, which may be nil.
func (s *Session) Env(f *Frame) *types.Env {
	env := s.env(f)
	if scope := s.scope(f); scope != nil && f != nil {
		for _, extra := range s.unnamedSelf(scope) {
			env = env.Add(env.Ctx().NewIdent(extra.Name, source.Span{}), &types.Value{Type: extra.Type})
		}
	}
	return env
}

// unnamedSelf makes "self" the receiver, where the source has no other use for the name.
func (s *Session) unnamedSelf(scope *driver.Scope) []driver.Extra {
	i := slices.IndexFunc(scope.Locals, func(l driver.Local) bool { return l.Name == code.SelfName })
	if path, _ := scope.Env.Lookup(types.Values, selfName); path != nil || i < 0 {
		return nil
	}
	return []driver.Extra{{Name: selfName, Type: scope.Locals[i].Type}}
}

const selfName = "self"

// Compile checks an expression in the scope of a frame or, if that is nil, of the
// program's end. Where no types are known, it may only name a variable or an object,
// and select fields.
func (s *Session) Compile(f *Frame, text string) (*Expression, error) {
	if s.timeline == nil {
		return nil, ErrNotRunning
	}
	if scope := s.scope(f); scope != nil && !s.isUntypedLanguage {
		return s.compileIn(f, scope, text)
	}
	return s.compilePath(f, text)
}

// CompileSubject is Compile for what a question or a watch is about. That may also be a top-level
// value which the frame cannot name, because it is defined further on or the frame is the library's.
func (s *Session) CompileSubject(f *Frame, text string) (*Expression, error) {
	e, err := s.Compile(f, text)
	if err == nil || f == nil || s.hasVariableIn(f, text) {
		return e, err
	}
	atTop, topErr := s.Compile(nil, text)
	if topErr != nil {
		return nil, err
	}
	return atTop, nil
}

// hasVariableIn reports whether an expression names one of a frame's own variables.
func (s *Session) hasVariableIn(f *Frame, text string) bool {
	return slices.ContainsFunc(s.describeLocals(f), func(l driver.Local) bool { return slices.Contains(namesIn(text), l.Name) })
}

func (s *Session) compileCondition(at place, text string) (*Expression, error) {
	scope, err := s.inspector.Scope(at.function, at.pc)
	if err != nil {
		return nil, fmt.Errorf("a condition cannot be checked here: %w", err)
	}
	e, err := s.compileForPlace(scope, text, false)
	if err != nil || types.BuiltinOf(e.env.Expand(e.typ)) == types.Bool {
		return e, err
	}
	// A type variable may be bool in some calls.
	annotated, err := s.compileForPlace(scope, "("+text+" : bool)", false)
	if err != nil {
		return nil, fmt.Errorf("a condition must have type bool, but this one has type %s", printer.New(e.env).Type(e.typ))
	}
	return annotated, nil
}

// objectNames replaces each @N of text by a name of the same length, and returns the numbers.
func objectNames(text string) (string, []int64) {
	var identities []int64
	tokens := regexp.MustCompile(`"(?:\\.|[^"\\])*"|'(?:\\.|[^'\\])'|@+[0-9]+`)
	return tokens.ReplaceAllStringFunc(text, func(token string) string {
		identity, err := strconv.ParseInt(token[1:], 10, 64)
		if token[0] != '@' || err != nil || strconv.FormatInt(identity, 10) != token[1:] {
			return token
		}
		identities = append(identities, identity)
		return "_" + token[1:]
	}), identities
}

func (s *Session) findObject(identity int64) (heap.Value, error) {
	if s.timeline == nil {
		return 0, ErrNotRunning
	}
	object, found := s.timeline.FindObject(identity)
	if !found {
		return 0, fmt.Errorf("there is no object @%d at this moment", identity)
	}
	return object, nil
}

// compile checks an expression for any frame that has a scope.
func (s *Session) compile(scope *driver.Scope, text string) (*Expression, error) {
	return s.compileIn(nil, scope, text)
}

// compileIn checks an expression under the true types of a frame, if that is not nil.
func (s *Session) compileIn(f *Frame, scope *driver.Scope, text string) (*Expression, error) {
	assume := s.assumingNothing
	if f != nil {
		assume = s.assumingFrame(s.solving(f))
	}
	e, err := s.compileAssuming(scope, text, assume)
	if err != nil {
		return nil, err
	}
	e.typ = s.trueType(f, e.typ)
	e.outer, err = s.findOuter(f, e.quick.query)
	if err != nil {
		return nil, err
	}
	if len(e.outer) > 0 {
		e.quick = nil
	}
	return e, nil
}

func (s *Session) compileAssuming(scope *driver.Scope, text string, assume assumer) (*Expression, error) {
	renamed, identities := objectNames(text)
	var extras []driver.Extra
	for _, identity := range identities {
		t, err := s.objectType(scope.Env, identity)
		if err != nil {
			return nil, err
		}
		extras = append(extras, driver.Extra{Name: fmt.Sprint("_", identity), Type: t})
	}
	self := s.unnamedSelf(scope)
	q, err := s.check(scope, renamed, append(extras, self...), assume)
	if d, ok := errors.AsType[*source.Diagnostic](err); ok && !d.Span.IsZero() && d.Span.File.Text == renamed {
		d.Span.File = source.NewFile(d.Span.File.Name, text)
	}
	if err != nil {
		return nil, err
	}
	e := &Expression{text: text, env: scope.Env, typ: q.Type, usesFrame: len(q.Locals) > 0}
	e.quick = &quickQuery{query: q, identities: identities, withSelf: self != nil}
	e.isCell = len(q.Locals) == 1 && q.Locals[0].Cell && q.Locals[0].Name == strings.TrimSpace(text)
	e.compute = func(f *Frame) (show.Value, error) {
		v, err := s.runQuery(f, q, identities, self != nil, e.outer)
		return show.Value{Word: v, Type: e.typ}, err
	}
	return e, nil
}

func (s *Session) runQuery(f *Frame, q *driver.Query, identities []int64, withSelf bool, outer []*outerVariable) (heap.Value, error) {
	m := s.timeline.Machine
	linked, err := s.inspector.Link(q, m.Program)
	if err == nil {
		err = s.load(linked.Program)
	}
	if err != nil {
		return 0, err
	}
	first := m.Hold(m.NewClosure(m.Tables.InstanceFor(linked.Function, nil)))
	defer m.Release(first)
	binding := m.Hold(bindingOf(f))
	for _, local := range q.Locals {
		m.Hold(s.valueOf(f, local))
	}
	for _, identity := range identities {
		object, err := s.findObject(identity)
		if err != nil {
			return 0, err
		}
		m.Hold(object)
	}
	if withSelf {
		self, _ := f.selfLocal()
		m.Hold(s.read(f, self))
	}
	firstOuter := first + heap.Root(len(m.HeldFrom(first)))
	for i, v := range outer {
		value, itsBinding, err := s.outerValue(v)
		if err != nil {
			return 0, err
		}
		m.Hold(value)
		if q.Missing[i].IsSelf {
			m.SetHeld(binding, itsBinding)
		}
	}
	result := m.Apply(m.Held(first), m.HeldFrom(first+1)...)
	if result == heap.Raised {
		return 0, fmt.Errorf("the expression raised %s", s.exceptionIn(q.Env))
	}
	s.keepCells(f, q.Locals, m.HeldFrom(first+2))
	for i, v := range outer {
		if v.Local.Cell {
			s.keepCells(s.frameAt(v.Level), []code.LocalName{v.Local}, m.HeldFrom(firstOuter+heap.Root(i)))
		}
	}
	return result, nil
}

// load extends the program by a query, and prepares the part of the library that only it uses.
func (s *Session) load(extension *code.Program) error {
	m := s.timeline.Machine
	// What the program has yet to define would be read as nonsense.
	needs := func(in code.Instr) bool {
		return in.Op == code.Global && int(in.A) < len(s.program.Globals) && m.Globals[in.A] == heap.Unset
	}
	for _, f := range extension.Functions[len(m.Program.Functions):] {
		if i := slices.IndexFunc(f.Code, needs); i >= 0 {
			return fmt.Errorf("the program has not yet defined %s", s.program.GlobalName(f.Code[i].A))
		}
	}
	if err := m.Extend(extension); err != nil {
		return err
	}
	return m.RunInits()
}

// valueOf is read, but makes a block for a Cell.
func (s *Session) valueOf(f *Frame, local code.LocalName) heap.Value {
	if local.Cell {
		return s.timeline.Machine.NewBlockOf(0, s.read(f, local))
	}
	return s.read(f, local)
}

// with computes an expression, lets use look at its value, and undoes it all. Either
// may be cut short and called again.
func (s *Session) with(f *Frame, e *Expression, use func(*show.Printer, show.Value) error) error {
	defer s.interruptibly()()
	return s.printing(f, e, use)
}

// printing is with, for a motion that Interrupt ends as a whole.
func (s *Session) printing(f *Frame, e *Expression, use func(*show.Printer, show.Value) error) error {
	s.members.wanted = nil
	s.members.nextIdentity = s.timeline.Machine.NextIdentity.Int()
	useValue := func(v show.Value) error { return use(s.printer(e.env), v) }
	err := s.try(f, e, useValue)
	if err == nil && s.findWantedMembers() {
		return s.try(f, e, useValue)
	}
	return err
}

func (s *Session) try(f *Frame, e *Expression, use func(show.Value) error) error {
	return s.carrying(f, e.outer, func(f *Frame) error { return s.tryIn(f, e, use) })
}

func (s *Session) tryIn(f *Frame, e *Expression, use func(show.Value) error) error {
	err := s.timeline.Try(func() error {
		v, err := e.compute(f)
		if err != nil {
			return err
		}
		return use(v)
	})
	return explainAbandoned(err)
}

// explainAbandoned words the error of an expression that the machine has stopped.
func explainAbandoned(err error) error {
	stop, stopped := errors.AsType[*machine.Stop](err)
	switch {
	case !stopped:
		return err
	case stop.Kind == machine.StepLimit:
		return errors.New("the expression ran for too long, and was abandoned")
	case stop.Kind == machine.HeapLimit:
		return errors.New("the expression used too much memory, and was abandoned")
	case stop.Kind == machine.Cancelled:
		return errors.New("the expression was interrupted")
	case stop.Kind == machine.Exited:
		return fmt.Errorf("the expression called exit %d, which was undone", stop.Status)
	default:
		return err
	}
}
