package reconstruct

import (
	"cmp"
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file lets an expression be checked under the true types of a frame.
//
// The type variables of the frame are bound to their meanings for the time of the check, and its
// abstract types are given theirs as equations. Whatever is still unknown becomes rigid, since
// left as a variable it would pass for any type: String.length x would accept an integer.

// An Assumption is the meanings of the unknowns that an expression may meet.
type Assumption struct {
	solver *Solver
	// named are the types of the frame's variables that the expression names.
	named    []*types.Type
	unknowns []unknown
	meanings []*types.Type // nil where none has been found
}

// Assume finds the meanings of the unknowns in some types of a frame.
func (s *Solver) Assume(f Frame, env *types.Env, named []*types.Type) *Assumption {
	s.ctx.Reach(env)
	assumption := &Assumption{solver: s, named: named}
	if len(s.unknownsOf(named...)) == 0 {
		return assumption
	}
	s.ask(f, func(a *activation) {
		assumption.unknowns = s.openIn(a, named...)
		assumption.meanings = make([]*types.Type, len(assumption.unknowns))
		for i, u := range assumption.unknowns {
			assumption.meanings[i] = s.solve(a, u)
		}
	})
	return assumption
}

// AssumeNothing returns the assumption that holds of some types in every activation of a function.
func (s *Solver) AssumeNothing(function int32, env *types.Env, named []*types.Type) *Assumption {
	s.ctx.Reach(env)
	unknowns := s.openIn(&activation{function: s.functionAt(function)}, named...)
	return &Assumption{s, named, unknowns, make([]*types.Type, len(unknowns))}
}

// IsComplete reports whether every unknown has a meaning.
func (a *Assumption) IsComplete() bool {
	for _, meaning := range a.meanings {
		if meaning == nil {
			return false
		}
	}
	return true
}

// Bind makes the assumption hold, and returns env with its equations. The caller must have
// taken a snapshot of the types, and roll it back.
func (a *Assumption) Bind(env *types.Env) *types.Env {
	ctx := env.Ctx()
	env = a.copyClasses(env)
	rows := map[*types.Type][]*types.Type{} // the types that end in each row variable
	env.Ctx().Walk(func(t *types.Type) bool {
		if end := types.Proxy(t); end != t {
			rows[end] = append(rows[end], t)
		}
		return true
	}, a.named...)
	for i, u := range a.unknowns {
		switch meaning := a.meanings[i]; {
		case u.path != nil:
			env = a.equate(env, u.path, meaning)
		case meaning == nil:
			makeRigid(ctx, u.variable)
		case rows[u.variable] != nil:
			for _, whole := range rows[u.variable] {
				ctx.Link(whole, meaning)
			}
		default:
			ctx.Link(u.variable, meaning)
		}
	}
	for _, t := range a.named {
		if t.IsVar() { // only a cast can have made such a value
			makeRigid(ctx, t)
		}
		// No object has every method, though the self of a module with methods has such a type.
		if _, isObject := t.Desc().(*types.Object); isObject && types.RowEnd(t).IsVar() {
			makeRigid(ctx, types.RowEnd(t))
		}
	}
	for _, meaning := range a.meanings {
		if meaning != nil {
			makeRigid(ctx, env.Ctx().FreeVariables(meaning)...)
		}
	}
	return a.equateLocalTypes(env)
}

// copyClasses gives new type parameters to the classes that share theirs with the frame. A
// method of an 'a stack may well look at an int stack.
func (a *Assumption) copyClasses(env *types.Env) *types.Env {
	isUnknown := func(param *types.Type) bool { return slices.Contains(a.unknowns, unknown{variable: param.Repr()}) }
	if len(a.unknowns) == 0 {
		return env
	}
	for id, decl := range env.Bindings(types.Classes) {
		class := *decl.(*types.Class)
		if !slices.ContainsFunc(class.Params, isUnknown) {
			continue
		}
		copyType := env.Ctx().Rewriter(func(*types.Type) *types.Type { return nil })
		env = env.Assume(class.TypePath, env.FindType(class.TypePath).Map(copyType))
		if visible, _ := env.Lookup(types.Classes, id.Name); visible == id.Path() && class.New != nil {
			class.New = copyType(class.New)
			env = env.Add(id, &class)
		}
	}
	return env
}

func (a *Assumption) equate(env *types.Env, path *types.Path, meaning *types.Type) *types.Env {
	decl := *env.FindType(path)
	if meaning == nil || decl.Manifest != nil {
		return env
	}
	decl.Manifest = withArguments(meaning, decl.Params)
	return env.Assume(path, &decl)
}

// equateLocalTypes makes each locally abstract type what it is outside its scope.
func (a *Assumption) equateLocalTypes(env *types.Env) *types.Env {
	if len(a.unknowns) == 0 {
		return env
	}
	for id, decl := range env.Bindings(types.Types) {
		if outside := decl.(*types.TypeDecl).Outside; outside != nil && !outside.IsVar() {
			env = a.equate(env, id.Path(), outside)
		}
	}
	return env
}

// makeRigid binds each variable to a new abstract type, which prints as the variable does.
func makeRigid(ctx *types.Ctx, variables ...*types.Type) {
	for _, v := range variables {
		own, isVariable := v.Desc().(*types.Var)
		if !isVariable {
			continue
		}
		name := ctx.NewIdent("'"+cmp.Or(own.Name, "a"), source.Span{})
		ctx.Link(v, types.NewGeneric(&types.Constr{Path: ctx.Declare(name.Path(), &types.TypeDecl{})}))
	}
}
