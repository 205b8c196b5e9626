package session

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Variable is a value in words.
type Variable struct {
	Name, Type, Text string // Type is "" if it is not known
	// Expression gives the value again, so that its parts can be listed.
	Expression *Expression
	// Named and Indexed count the parts that have names and those that have numbers.
	Named, Indexed int
}

func (v Variable) String() string {
	if v.Type == "" {
		return v.Name + " = " + v.Text
	}
	return v.Name + " : " + v.Type + " = " + v.Text
}

// maxListed bounds the parts that are looked at for their names.
const maxListed = 100_000

func (s *Session) printer(env *types.Env) *show.Printer {
	m := s.timeline.Machine
	env.Ctx().StartDefinition()
	p := show.New(&m.State, env.WithoutEquations())
	p.Abstract = func(abstract *types.Constr) *types.Type { return s.reveal(env, abstract) }
	p.Declaration = func(name string, constructor heap.Value, inScope *types.Constructor) *types.Constructor {
		return s.declarationOf(env, name, constructor, inScope)
	}
	p.MarksGuesses = !s.isUntypedLanguage
	p.Reveal, p.Object = true, s.describeObject
	p.Library = &show.Library{Owns: s.isLibraryFile, Machine: m, Continuation: s.continuationPlaces}
	p.Applied = s.partialApplication
	s.usePrinters(p)
	p.RowFields = show.RowFieldsIn(m)
	return p
}

func typeText(env *types.Env, t *types.Type) string {
	if t == nil {
		return ""
	}
	return layout.Render(printer.New(env).SchemeDoc(t), layout.Unlimited)
}

// shown words a value, without counting its parts.
func (s *Session) shown(p *show.Printer, name string, v show.Value) Variable {
	variable := Variable{Name: name, Type: typeText(p.Env, v.Type), Text: p.Line(v)}
	if v.Note.Type != nil {
		variable.Type = v.Note.Type.String()
	}
	return variable
}

func (s *Session) variable(p *show.Printer, name string, e *Expression, v show.Value) Variable {
	variable := s.shown(p, name, v)
	variable.Expression = e
	// The constructor of a GADT binds the variables of its type.
	defer p.Env.Ctx().Rollback(p.Env.Ctx().Snapshot())
	switch view := s.view(p, v, 1); view.Kind {
	case show.Array, show.List, show.Collection:
		variable.Indexed = view.Count()
	default:
		variable.Named = len(s.view(p, v, maxListed).Parts)
	}
	return variable
}

// view decodes one level of a value. The parts of a closure are its captured variables.
func (s *Session) view(p *show.Printer, v show.Value, limit int) show.View {
	p.Env.Ctx().StartDefinition()
	view := withoutPrinters(p).View(v, limit)
	if view.Kind != show.Partial && !v.Flat && p.Heap.Is(v.Word, code.TagClosure) {
		view.Parts = s.captures(v)
		view.Wrapper = false
	}
	return view
}

// captures lists what a closure holds.
func (s *Session) captures(v show.Value) []show.Part {
	m, closure := s.timeline.Machine, v.Word
	instance := m.InstanceOf(closure)
	parts := make([]show.Part, max(0, min(int(instance.Function.Captures), m.Length(closure)-code.FirstCapture)))
	for i := range parts {
		parts[i].Word = m.Field(closure, code.FirstCapture+i)
	}
	for _, local := range instance.Function.Debug.Locals {
		if i := int(local.Index); local.Home == code.InClosure && i < len(parts) {
			parts[i].Label = strings.Replace(local.Name, code.SelfName, selfName, 1)
			static := s.localType(place{instance.Index, bodyOf(instance.Function)}, local)
			parts[i].Note = s.localNote(instance.Function, local)
			parts[i].Type = s.specialiseInClosure(instance.Index, static, v.Type)
		}
	}
	return parts
}

func (s *Session) localType(at place, local code.LocalName) *types.Type {
	if scope := s.scopeAt(at); scope != nil {
		for _, typed := range scope.Locals {
			if typed.LocalName == local {
				return typed.Type
			}
		}
	}
	return nil
}

// Evaluate words the value of an expression in a frame, under a name.
func (s *Session) Evaluate(f *Frame, name string, e *Expression) (variable Variable, err error) {
	err = s.with(f, e, func(p *show.Printer, v show.Value) error {
		variable = s.variable(p, name, e, v)
		return nil
	})
	return variable, err
}

// Parts lists up to count parts of a value, from the one numbered start.
func (s *Session) Parts(f *Frame, e *Expression, start, count int) (variables []Variable, err error) {
	err = s.with(f, e, func(p *show.Printer, v show.Value) error {
		view := s.view(p, v, start+count)
		variables = nil
		for i := start; i < min(len(view.Parts), start+count); i++ {
			name := partName(p, view.Parts[i], i)
			part := s.part(e, e.text+"."+name, i+1, func([]show.Part) int { return i })
			variables = append(variables, s.variable(p, name, part, view.Parts[i].Value))
		}
		return nil
	})
	return variables, err
}

// partName names a part by its label, its key or else its index.
func partName(p *show.Printer, part show.Part, index int) string {
	if part.Key != nil {
		return p.Line(*part.Key)
	}
	return cmp.Or(part.Label, fmt.Sprint(index))
}

// part returns the expression for the part that is chosen among the first limit of another's.
func (s *Session) part(whole *Expression, text string, limit int, choose func([]show.Part) int) *Expression {
	return &Expression{text: text, env: whole.env, outer: whole.outer, compute: func(f *Frame) (show.Value, error) {
		v, err := whole.compute(f)
		if err != nil {
			return v, err
		}
		parts := s.view(s.printer(whole.env), v, limit).Parts
		if i := choose(parts); i >= 0 && i < len(parts) {
			return parts[i].Value, nil
		}
		return v, fmt.Errorf("there is no %s", text)
	}}
}

// Locals words the variables of a frame, outermost first.
func (s *Session) Locals(f *Frame) ([]Variable, error) { return s.evaluateAll(f, s.locals(f)) }

func (s *Session) evaluateAll(f *Frame, expressions []*Expression) ([]Variable, error) {
	variables := make([]Variable, len(expressions))
	for i, e := range expressions {
		var err error
		variables[i], err = s.Evaluate(f, e.text, e)
		if err != nil {
			return nil, err
		}
	}
	return variables, nil
}

// Globals words the latest top-level values that a frame can name, but for functions.
func (s *Session) Globals(f *Frame) (variables []Variable) {
	const most = 100
	scope := s.scope(f)
	if scope == nil {
		variables, _ = s.evaluateAll(f, s.globals())
		return variables
	}
	for id, decl := range scope.Env.Bindings(types.Values) {
		_, isFunction := scope.Env.Expand(decl.(*types.Value).Type).Desc().(*types.Arrow)
		if visible, _ := scope.Env.Lookup(types.Values, id.Name); isFunction || visible != id.Path() || !isName(id.Name) {
			continue
		}
		if e, err := s.compile(scope, id.Name); err == nil && !e.usesFrame {
			if v, err := s.Evaluate(f, id.Name, e); err == nil {
				variables = append(variables, v)
			}
		}
		if len(variables) == most {
			break
		}
	}
	slices.Reverse(variables)
	return variables
}

// locals lists the variables of a frame that no other hides.
func (s *Session) locals(f *Frame) (expressions []*Expression) {
	if f == nil {
		return nil
	}
	live, env := s.describeLocals(f), s.env(f)
	for i, local := range live {
		isHidden := slices.ContainsFunc(live[i+1:], func(other driver.Local) bool {
			return other.Name == local.Name || local.Name == code.SelfName && other.Home == local.Home && other.Index == local.Index
		})
		if isHidden || local.IsComponent {
			continue
		}
		e := &Expression{text: strings.Replace(local.Name, code.SelfName, selfName, 1), env: env, isCell: local.Cell}
		e.typ = s.trueType(f, local.Type)
		e.compute = func(f *Frame) (show.Value, error) {
			return show.Value{Word: s.valueOf(f, local.LocalName), Type: e.typ, Note: s.localNote(f.function(), local.LocalName)}, nil
		}
		expressions = append(expressions, e)
	}
	return expressions
}

// describeLocals lists the variables of a frame with what the source says of them.
func (s *Session) describeLocals(f *Frame) (locals []driver.Local) {
	if scope := s.scope(f); scope != nil {
		return scope.Locals
	}
	for _, local := range f.liveLocals() {
		if local.Name != "*self*" && local.Name != "_" {
			locals = append(locals, driver.Local{LocalName: local})
		}
	}
	return locals
}

func (f *Frame) selfLocal() (code.LocalName, bool) {
	for _, local := range slices.Backward(f.liveLocals()) {
		if local.Name == code.SelfName {
			return local, true
		}
	}
	return code.LocalName{}, false
}

// Self returns the receiver of a frame, or nil if it has none.
func (s *Session) Self(f *Frame) *Expression {
	if f == nil {
		return nil
	}
	local, found := f.selfLocal()
	if !found {
		return nil
	}
	return &Expression{text: selfName, env: s.env(f), compute: func(f *Frame) (show.Value, error) {
		return show.Value{Word: s.read(f, local)}, nil
	}}
}

func (f *Frame) classVariables() []code.ClassVariable {
	if binding := f.activation.Instance.Binding; binding != nil {
		return binding.Class.Variables
	}
	return nil
}
