// Package typedecl checks and completes type declarations once their type
// expressions are translated: that abbreviations are well founded and regular,
// their variance, how their values are stored, and whether one declaration
// implements another.
//
// Invariants:
//   - The declarations given are generalised and bound in the environment.
//   - [CheckFounded] comes before any other check of a group, since the others
//     expand its abbreviations.
//   - A refusal is a panic with a *source.Diagnostic, as in package typing.
package typedecl

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/printer"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A Member is one declaration of a recursive group.
type Member struct {
	Path *types.Path
	Decl *types.TypeDecl
	Span source.Span
	// Marks are the annotations on the parameters; nil stands for none.
	Marks []Mark
}

// IsAbstract reports whether d says nothing of its type's values.
func IsAbstract(d *types.TypeDecl) bool { return d.Kind == types.AbstractType && d.Manifest == nil }

// IsConstrained reports whether the parameters are other than distinct variables.
func IsConstrained(params []*types.Type) bool {
	seen := make(map[*types.Type]bool, len(params))
	for _, param := range params {
		if !param.IsVar() || seen[param.Repr()] {
			return true
		}
		seen[param.Repr()] = true
	}
	return false
}

// Arguments returns the types of a constructor's arguments or inline fields.
func Arguments(k *types.ConstructorDecl) []*types.Type {
	return append(slices.Clip(k.Args), fieldTypes(k.Fields)...)
}

func fieldTypes(fields []*types.FieldDecl) []*types.Type {
	var ts []*types.Type
	for _, field := range fields {
		ts = append(ts, field.Type)
	}
	return ts
}

// contents returns every type that d holds.
func contents(d *types.TypeDecl) []*types.Type {
	var ts []*types.Type
	types.EachInDecl(d, func(t *types.Type) { ts = append(ts, t) })
	return ts
}

// CheckGroup runs all the checks on a group, and completes its declarations.
func CheckGroup(env *types.Env, group []Member, inGroup func(*types.Path) bool) {
	for _, m := range group {
		for _, k := range m.Decl.Constructors {
			CheckResult(env, m.Path, k)
		}
	}
	CheckFounded(env, group, inGroup)
	CheckRegular(env, group, inGroup)
	for _, m := range group {
		CheckClosed(env, m.Span, m.Decl)
	}
	checkConstraints(env, group)
	for _, m := range group {
		m.Decl.MayBeVacuous = env.MayAbbreviateItself(m.Path, inGroup)
	}
	InferVariance(env, group)
	InferImmediacy(env, group)
	checkSeparable(env, group)
	for _, m := range group {
		CheckReexport(env, m)
	}
}

// CheckResult refuses a constructor whose result type is not the type at path.
func CheckResult(env *types.Env, path *types.Path, k *types.ConstructorDecl) {
	if k.Result == nil {
		return
	}
	if result, ok := k.Result.Desc().(*types.Constr); !ok || result.Path != path {
		panic(source.Errorf(k.Span, "The constructor %s must build a value of type %s, but its result is %s.", k.Name, path, printer.New(env).Type(k.Result)))
	}
}

// CheckClosed refuses a variable of d that no parameter binds.
func CheckClosed(env *types.Env, span source.Span, d *types.TypeDecl) {
	parts := fieldTypes(d.Fields)
	if d.Manifest != nil {
		parts = append(parts, d.Manifest)
	}
	for _, k := range d.Constructors {
		if k.Result == nil {
			parts = append(parts, Arguments(k)...)
		}
	}
	if len(env.Ctx().FreeVariables(parts...)) == 0 {
		return
	}
	bound := setOf(env.Ctx().FreeVariables(d.Params...))
	for _, part := range parts {
		for _, v := range env.Ctx().FreeVariables(part) {
			if !bound[v] {
				panic(unboundVariable(env, span, part, v))
			}
		}
	}
}

func unboundVariable(env *types.Env, span source.Span, part, v *types.Type) *source.Diagnostic {
	const headline = "A type variable is unbound in this declaration.\n"
	p, row := printer.New(env), v
	env.Ctx().Walk(func(t *types.Type) bool {
		if row == v && types.Proxy(t) == v {
			row = t
		}
		return row == v
	}, part)
	if row != v {
		return source.Errorf(span, headline+"The type %s is open, and no parameter binds its row variable.", p.Type(row))
	}
	return source.Errorf(span, headline+"In %s, no parameter binds %s.", p.Type(part), p.Type(v))
}

func setOf(ts []*types.Type) map[*types.Type]bool {
	set := make(map[*types.Type]bool, len(ts))
	for _, t := range ts {
		set[t.Repr()] = true
	}
	return set
}

// checkConstraints refuses a use of a type of the group whose arguments break
// its constraints, which were not known when the use was translated.
func checkConstraints(env *types.Env, group []Member) {
	constrained := map[*types.Path][]*types.Type{}
	for _, m := range group {
		if IsConstrained(m.Decl.Params) {
			constrained[m.Path] = m.Decl.Params
		}
	}
	if len(constrained) == 0 {
		return
	}
	for _, m := range group {
		env.Ctx().Walk(func(t *types.Type) bool {
			use, ok := t.Desc().(*types.Constr)
			if ok && constrained[use.Path] != nil {
				checkInstance(env, m.Span, t, constrained[use.Path])
			}
			return true
		}, contents(m.Decl)...)
	}
}

func checkInstance(env *types.Env, span source.Span, t *types.Type, params []*types.Type) {
	use, ctx := t.Desc().(*types.Constr), env.Ctx()
	params = ctx.Instances(params...)
	if !env.Matches(ctx.Instance(types.NewGeneric(&types.Tuple{Elems: use.Args})), ctx.NewTuple(params...)) {
		p := printer.New(env)
		panic(source.Errorf(span, "The constraints are not satisfied in this declaration.\nThe type %s should be an instance of %s.",
			p.Type(t), p.Type(ctx.NewConstr(use.Path, params...))))
	}
}
