package modtype

import (
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file words the failures of inclusion.

// A Failure explains why one module type is not included in another. It names
// the one component that differs, and not the two whole signatures.
type Failure struct {
	places []string // innermost first
	reason string
	notes  []source.Note
}

// Report returns the error for the construct at span, opened by headline.
func (f *Failure) Report(span source.Span, headline string) *source.Diagnostic {
	var text strings.Builder
	text.WriteString(headline + "\n")
	for _, place := range slices.Backward(f.places) {
		text.WriteString("In " + place + ":\n")
	}
	d := source.Errorf(span, "%s%s", text.String(), f.reason)
	d.Notes = slices.DeleteFunc(f.notes, func(n source.Note) bool { return n.Span.IsZero() })
	return d
}

// Noun returns the words for a component of that namespace.
func Noun(ns types.Namespace) string {
	return [...]string{
		types.Values: "value", types.Types: "type", types.Constructors: "constructor", types.Labels: "record field",
		types.Modules: "module", types.ModuleTypes: "module type", types.Classes: "class", types.ClassTypes: "class type",
	}[ns]
}

// Title names a component in a message, as in "value x".
func Title(item types.Item) string {
	if method, ok := types.MethodOf(item); ok {
		return "method " + method
	}
	if item.Ident.Name == types.SelfName {
		return "type of self"
	}
	return Noun(item.Decl.Namespace()) + " " + printer.ValueName(item.Ident.Name)
}

func failed(format string, args ...any) *Failure {
	return &Failure{reason: fmt.Sprintf(format, args...)}
}

// because returns the failure with that reason, or nil if the reason is empty.
func because(reason string) *Failure {
	if reason == "" {
		return nil
	}
	return &Failure{reason: reason}
}

// within records where f, which may be nil, arose.
func (f *Failure) within(place string) *Failure {
	if f != nil {
		f.places = append(f.places, place)
	}
	return f
}

// between puts the two declarations before the reason of f, which may be nil.
func (f *Failure) between(env *types.Env, path *types.Path, have, want types.Decl) *Failure {
	if f == nil {
		return nil
	}
	show := func(d types.Decl) string {
		item := types.Item{Ident: path.Head(), Decl: d}
		if d.Namespace() != types.Constructors {
			item.Rec = types.RecFirst
		}
		return strings.ReplaceAll(printer.New(env).Item(item), "\n", "\n  ")
	}
	title := Title(types.Item{Ident: path.Head(), Decl: have})
	f.reason = fmt.Sprintf("The %s does not match:\n  %s\nis not included in\n  %s\n%s", title, show(have), show(want), f.reason)
	f.notes = []source.Note{{Span: want.Where(), Message: "Expected declaration"}, {Span: have.Where(), Message: "Actual declaration"}}
	return f
}

func missing(items []types.Item) *Failure {
	const maxListed = 8
	f := &Failure{}
	var lines []string
	for _, item := range items[:min(len(items), maxListed)] {
		lines = append(lines, "The "+Title(item)+" is required but not provided.")
	}
	if len(items) > maxListed {
		lines = append(lines, fmt.Sprintf("So are %d other components.", len(items)-maxListed))
	}
	f.reason = strings.Join(lines, "\n")
	f.notes = []source.Note{{Span: items[0].Decl.Where(), Message: "Expected declaration"}}
	return f
}

func typesDiffer(env *types.Env, m *types.Mismatch) *Failure {
	// The two whole types are in the declarations, just above.
	if m.Reason == types.Clash && len(m.Steps) > 0 && !slices.ContainsFunc(m.Steps, inMember) {
		last := m.Steps[len(m.Steps)-1]
		if last.Wanted.IsVar() {
			return failed("The first is less general.")
		}
		p := printer.New(env)
		return failed("The type %s is not compatible with %s.", p.Type(last.Found), p.Type(last.Wanted))
	}
	return because(printer.New(env).Mismatch(source.Span{}, m, "The type", "is not as general as").Message)
}

func inMember(step types.Step) bool {
	return step.Method != "" || step.Tag != ""
}

func classesDiffer(env *types.Env, m *types.ClassMismatch) *Failure {
	if m == nil {
		return nil
	}
	return because(printer.New(env).ClassMismatch(m))
}

func differentKinds(env *types.Env, have, want types.ModuleType) *Failure {
	return failed("This is %s, but %s is required.", Describe(env, have), Describe(env, want))
}

// Describe says in a few words what kind of module has the type mt.
func Describe(env *types.Env, mt types.ModuleType) string {
	switch mt := env.Resolve(mt).(type) {
	case *types.Signature:
		return "a structure"
	case *types.Functor:
		if mt.ParamType == nil {
			return "a generative functor"
		}
		return "a functor with a parameter"
	case *types.Alias:
		return "an alias of the missing module " + mt.Path.String()
	default:
		return "a module of the abstract type " + printer.New(env).ModuleType(mt)
	}
}
