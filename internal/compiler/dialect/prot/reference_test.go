package prot

import (
	"fmt"
	"maps"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file evaluates programs by the reduction rules of section 2.2.2, with explicit
// dictionaries and no types, as an oracle for the compiler.

// Evaluate returns the output of a program. It fails if that is stuck, or takes too long.
func Evaluate(text string) (output string, err error) {
	e := &evaluator{fuel: 2_000_000}
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	var scope *environment
	scope = scope.with("print_int", func(v any) any { return e.print(strconv.Itoa(v.(int))) })
	scope = scope.with("print_string", func(v any) any { return e.print(v.(string)) })
	scope = scope.with("string_of_int", func(v any) any { return strconv.Itoa(v.(int)) })
	for _, b := range parse(source.NewFile("random.prot", text)) {
		scope = scope.with(b.name.Text, e.eval(b.value, scope))
	}
	return e.output.String(), nil
}

type evaluator struct {
	output       strings.Builder
	fuel, labels int
}

type environment struct {
	name  string
	value any
	outer *environment
}

func (s *environment) with(name string, value any) *environment { return &environment{name, value, s} }

// A dictionary maps external names to internal ones, which start at 1.
type dictionary = map[string]int

type definition struct {
	method *method
	scope  *environment
	names  dictionary
}

type prototypeValue struct {
	body   map[int]definition
	names  dictionary
	public labelSet
}

type objectValue struct {
	body            map[int]definition
	static, dynamic dictionary
}

func (e *evaluator) print(text string) any {
	e.output.WriteString(text)
	return nil
}

func (e *evaluator) eval(x expr, scope *environment) any {
	e.fuel--
	if e.fuel < 0 {
		panic("too many steps")
	}
	switch x := x.(type) {
	case *literal:
		return literalValue(x.word)
	case *variable:
		for scope.name != x.name.Text {
			scope = scope.outer
		}
		return scope.value
	case *local:
		return e.eval(x.body, scope.with(x.binding.name.Text, e.eval(x.binding.value, scope)))
	case *function:
		return e.closure(x.params, x.body, scope)
	case *application:
		f := e.eval(x.function, scope)
		for _, arg := range x.args {
			f = f.(func(any) any)(e.eval(arg, scope))
		}
		return f
	case *conditional:
		if e.eval(x.condition, scope).(bool) {
			return e.eval(x.then, scope)
		}
		return e.eval(x.otherwise, scope)
	case *sequence:
		var last any
		for _, step := range x.steps {
			last = e.eval(step, scope)
		}
		return last
	case *operation:
		left := e.eval(x.left, scope)
		return operate(x.operator, left, e.eval(x.right, scope))
	}
	return e.evalObjective(x, scope)
}

func literalValue(word token) any {
	if word.Kind == dialect.String {
		return word.Text
	}
	return int(word.Value)
}

func operate(operator string, left, right any) any {
	switch operator {
	case "^":
		return left.(string) + right.(string)
	case "+":
		return left.(int) + right.(int)
	case "-":
		return left.(int) - right.(int)
	}
	return left.(int) < right.(int)
}

func (e *evaluator) closure(params []*binder, body expr, scope *environment) any {
	if len(params) == 0 {
		return e.eval(body, scope)
	}
	return func(v any) any { return e.closure(params[1:], body, scope.with(params[0].name.Text, v)) }
}

func (e *evaluator) evalObjective(x expr, scope *environment) any {
	switch x := x.(type) {
	case *publicSend:
		o := e.eval(x.receiver, scope).(objectValue)
		return e.invoke(o, o.static, x.label.Text)
	case *internalSend:
		o := e.eval(x.receiver, scope).(objectValue)
		return e.invoke(o, o.dynamic, x.label.Text)
	case *update:
		target := e.eval(x.target, scope)
		if o, isObject := target.(objectValue); isObject {
			o.body = redefined(o.body, definition{x.method, scope, o.dynamic})
			return o
		}
		p := target.(prototypeValue)
		p.body = redefined(p.body, definition{x.method, scope, p.names})
		return p
	case *creation:
		p := e.eval(x.template, scope).(prototypeValue)
		o := objectValue{body: p.body, static: dictionary{}}
		for label := range p.public {
			o.static[label] = p.names[label]
		}
		for _, label := range x.labels {
			o.static[label.Text] = p.names[label.Text]
		}
		return o
	}
	p := prototypeValue{map[int]definition{}, dictionary{}, labelSet{}}
	for _, s := range x.(*composition).steps {
		e.perform(&p, s, scope)
	}
	return p
}

func (e *evaluator) invoke(o objectValue, names dictionary, label string) any {
	d, isDefined := o.body[names[label]]
	if !isDefined {
		panic("no method " + label)
	}
	o.dynamic = d.names
	return e.eval(d.method.body, d.scope.with(d.method.self.name.Text, o))
}

func redefined(body map[int]definition, d definition) map[int]definition {
	body = maps.Clone(body)
	body[d.names[d.method.label.Text]] = d
	return body
}

func (e *evaluator) perform(p *prototypeValue, s step, scope *environment) {
	label := s.label.Text
	isNew := p.names[label] == 0
	if s.action == adding || isNew && (s.action == introducing || s.action == copying) {
		p.names[label] = e.freshLabel()
	}
	switch s.action {
	case inheriting:
		e.merge(p, e.eval(s.parent, scope).(prototypeValue))
	case defining, introducing:
		p.body[p.names[label]] = definition{s.method, scope, maps.Clone(p.names)}
	case copying:
		p.body[p.names[label]] = p.body[p.names[s.source.Text]]
	case hiding:
		delete(p.names, label)
	case forgetting:
		delete(p.body, p.names[label])
	case publishing:
		p.public[label] = true
	}
}

func (e *evaluator) freshLabel() int {
	e.labels++
	return e.labels
}

// merge renames the internal names of other, so that it shares with p exactly those that both show.
func (e *evaluator) merge(p *prototypeValue, other prototypeValue) {
	renaming := map[int]int{}
	for name, internal := range other.names {
		if p.names[name] == 0 {
			p.names[name] = e.freshLabel()
		}
		renaming[internal] = p.names[name]
	}
	renamed := func(internal int) int {
		if renaming[internal] == 0 {
			renaming[internal] = e.freshLabel()
		}
		return renaming[internal]
	}
	for internal, d := range other.body {
		names := dictionary{}
		for name, seen := range d.names {
			names[name] = renamed(seen)
		}
		p.body[renamed(internal)] = definition{d.method, d.scope, names}
	}
	maps.Copy(p.public, other.public)
}
