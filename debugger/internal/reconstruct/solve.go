package reconstruct

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file finds the meaning of an unknown in an activation.

// maxDepth bounds the searches that wait for one another. Plain recursion does not count.
const maxDepth = 20_000

// descend begins a nested search, unless there are too many. Each that begins must ascend.
func (s *Solver) descend() bool {
	if s.depth == maxDepth {
		return false
	}
	s.depth++
	return true
}

func (s *Solver) ascend() { s.depth-- }

// A memo is what is known of the types in one activation.
type memo struct {
	// meanings has nil for an unknown that has not been found, or is being looked for.
	meanings map[unknown]*types.Type
	// standIns are the exported forms of the variables that have no meaning.
	standIns map[*types.Type]*types.Type
	paths    map[*types.Path]*types.Path // the exported forms of declared types
	applied  map[application]*activation
}

func (s *Solver) memoOf(a *activation) *memo {
	m := s.memos[a]
	if m == nil {
		m = &memo{
			map[unknown]*types.Type{}, map[*types.Type]*types.Type{}, map[*types.Path]*types.Path{},
			map[application]*activation{},
		}
		s.memos[a] = m
	}
	return m
}

// solve returns the meaning of an unknown as an exported type, or nil. That of a type with
// parameters is a path with no arguments.
func (s *Solver) solve(a *activation, u unknown) *types.Type {
	if a == nil || !a.function.sees(u) {
		return nil
	}
	meanings := s.memoOf(a).meanings
	meaning, isKnown := meanings[u]
	if isKnown || !s.descend() {
		return meaning
	}
	defer s.ascend()
	meanings[u] = nil
	for _, way := range []func(*activation, unknown) *types.Type{
		s.fromFunctorArgument, s.fromInstantiation, s.fromCall, s.fromMaker, s.fromEquations, s.fromHiding,
	} {
		meaning = way(a, u)
		if meaning != nil {
			break
		}
	}
	meanings[u] = meaning
	return meaning
}

// fromCall reads an unknown off the arguments and the result of the call that began an activation.
func (s *Solver) fromCall(a *activation, u unknown) *types.Type {
	if a.function.site == nil || !a.function.variables[u] || s.takesParameters(u) {
		return nil
	}
	e := s.entryOf(a, s.keeping(u))
	if e == nil || e.callee.site == nil || !s.isHonest(e) {
		return nil
	}
	// The last parameters come first, since a partial application may hold the others.
	arity := len(e.callee.Lambda.Params)
	for n := 1; n <= arity; n++ {
		param := e.callee.paramType(arity - n)
		if !s.mentions(param, u) {
			continue
		}
		if meaning := s.readOffArgument(a, u, param, s.argumentType(e, n)); meaning != nil {
			return meaning
		}
	}
	result := e.callee.site.Result
	if e.end < e.call.count() || !s.mentions(result, u) {
		return nil
	}
	return s.readOff(u, result, s.resultType(e))
}

func (s *Solver) takesParameters(u unknown) bool {
	return u.path != nil && len(s.env.FindType(u.path).Params) > 0
}

// readOffArgument is readOff for a parameter of an activation. If the parameter has a type such
// as 'a M.t, of a functor's parameter M, then what M.t is must be found before 'a can be.
func (s *Solver) readOffArgument(a *activation, u unknown, param, actual *types.Type) *types.Type {
	meaning := s.readOff(u, param, actual)
	if meaning != nil || !slices.ContainsFunc(s.unknownsOf(param), s.takesParameters) {
		return meaning
	}
	var rewrite func(*types.Type) *types.Type
	rewrite = s.ctx.Rewriter(func(t *types.Type) *types.Type {
		name, isNamed := t.Desc().(*types.Constr)
		if !isNamed || len(name.Args) == 0 || !s.isUnknownPath(name.Path) {
			if types.Proxy(t).IsVar() {
				return t
			}
			return nil
		}
		renamed := &types.Constr{Path: s.exportPath(a, name.Path)}
		for _, arg := range name.Args {
			renamed.Args = append(renamed.Args, rewrite(arg))
		}
		return types.NewGeneric(renamed)
	})
	return s.readOff(u, rewrite(param), actual)
}

// readOff is project for an exported type, which may be nil or leave the unknown open.
func (s *Solver) readOff(u unknown, pattern, actual *types.Type) *types.Type {
	if actual == nil {
		return nil
	}
	meaning := s.project(u, pattern, actual)
	if meaning == nil || s.isOpen(meaning) {
		return nil
	}
	return meaning
}

// argumentType returns the exported type of what became the nth parameter from the last, or nil.
func (s *Solver) argumentType(e *entry, n int) *types.Type {
	arg, e := s.argumentFor(e, n)
	if e == nil {
		return nil
	}
	if arg.source != nil && !s.disguises(e.caller.function) {
		return s.export(e.caller, arg.source.Type)
	}
	// The compiler's glue has no types. But what it only passes on had one where it came from.
	from, n := s.parameterBehind(e.caller, arg.code)
	if from == nil || !s.descend() {
		return nil
	}
	defer s.ascend()
	outer := s.entryOf(from, passesOn(n))
	return s.argumentType(outer, n)
}

// parameterBehind returns the activation whose parameter a value is, perhaps through closures,
// and the position of that parameter from the last. The activation is nil if there is none.
func (s *Solver) parameterBehind(a *activation, value ir.Expr) (*activation, int) {
	v, isVariable := ir.Bare(value).(*ir.Var)
	if !isVariable || v.Assigned || a == nil || a.function == nil {
		return nil, 0
	}
	if bound := a.function.valueOf(v); bound != nil {
		return s.parameterBehind(a, bound)
	}
	if i := a.function.paramIndex(v); i >= 0 {
		return a, len(a.function.Lambda.Params) - i
	}
	return s.parameterBehind(s.makerOf(a), v)
}

// disguises reports whether a function is in a part of the library whose types say nothing of
// the values that it passes on, as Printf's do not.
func (s *Solver) disguises(f *function) bool { return s.sites.LibraryCasts(object.UnitOf(f.Symbol)) }

func (s *Solver) resultType(e *entry) *types.Type {
	t := e.call.resultType()
	if t == nil || s.disguises(e.caller.function) {
		return nil
	}
	return s.export(e.caller, t)
}

func keepsNothing(*function, *call, *function) bool { return false }

// keeping returns the keeper of an unknown: the call's types give it the meaning that it has in
// the caller. That holds of recursive calls, unless the recursion is polymorphic.
func (s *Solver) keeping(u unknown) keeper {
	isSame := func(pattern, actual *types.Type) bool {
		if pattern == nil || actual == nil {
			return false
		}
		meaning := s.project(u, pattern, actual)
		if meaning == nil {
			return false
		}
		other, isUnknown := s.unknownAt(meaning)
		return isUnknown && other == u
	}
	return func(caller *function, c *call, callee *function) bool {
		if c == nil || callee == nil || callee.site == nil || !caller.variables[u] {
			return false
		}
		for i := range c.count() {
			if arg := c.argument(i).source; arg != nil && isSame(callee.paramType(i), arg.Type) {
				return true
			}
		}
		return isSame(callee.site.Result, c.resultType())
	}
}

// fromMaker finds an unknown of an enclosing function.
func (s *Solver) fromMaker(a *activation, u unknown) *types.Type {
	if !a.function.outer.sees(u) || u.path != nil && !s.isDeclaredAround(a.function, u.path) {
		return nil
	}
	return s.solve(s.makerOf(a), u)
}

// isDeclaredAround reports whether a path may be bound outside a function.
func (s *Solver) isDeclaredAround(f *function, path *types.Path) bool {
	return f.site == nil || f.site.Env.Binds(path.Head())
}

// fromInstantiation finds an unknown of an activation that is imagined from a type.
func (s *Solver) fromInstantiation(a *activation, u unknown) *types.Type {
	if a.instantiates == nil || s.takesParameters(u) {
		return nil
	}
	actual := a.instantiates.actual
	return s.readOff(u, a.instantiates.general, s.export(actual.in, actual.Type))
}

// fromEquations uses what the enclosing matches on GADTs have taught. Matching
// "Pair : 'a t * 'b t -> ('a * 'b) t" at the type "a t" teaches that a is $0 * $1. Where the
// run tells a, that gives $0 and $1; and where it does not, it is all that is known of a.
func (s *Solver) fromEquations(a *activation, u unknown) *types.Type {
	env := s.envOf(a)
	if env == nil || s.takesParameters(u) {
		return nil
	}
	for path, manifest := range env.Equations() {
		refined := types.NewGeneric(&types.Constr{Path: path})
		if len(env.FindType(path).Params) > 0 {
			continue
		}
		if left, isUnknown := s.unknownAt(refined); isUnknown && left == u {
			return s.export(a, manifest)
		}
		if !s.mentions(manifest, u) {
			continue
		}
		if meaning := s.readOff(u, manifest, s.export(a, refined)); meaning != nil {
			return meaning
		}
	}
	return nil
}
