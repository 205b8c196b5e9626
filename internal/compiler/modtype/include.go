package modtype

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks that one module type, have, is included in another, want.
//
// Names are unfolded until both are signatures (include_signature.go) or both are
// functors, which are compared contravariantly in the parameter. A module is a
// block whose layout follows its signature, so inclusion also yields the coercion
// that rebuilds the block. The nil coercion means that the layouts agree.

// Include checks that a module of type have can be used at type want, and
// returns the coercion that does it. It may bind weak variables of have.
func Include(env *types.Env, have, want types.ModuleType) (typed.Coercion, *Failure) {
	return (&inclusion{}).moduleTypes(env, have, want)
}

// IncludeExpr is [Include] for the type of m, which nothing else will use.
func IncludeExpr(m *typed.ModuleExpr, want types.ModuleType) (typed.Coercion, *Failure) {
	return (&inclusion{written: m}).moduleTypes(m.Env, m.Type, want)
}

// Refines checks that have may replace want as the declaration of the component at path.
func Refines(env *types.Env, path *types.Path, have, want types.Decl) (failure *Failure) {
	if module, ok := have.(*types.Module); ok {
		_, failure = Include(env, module.Type, want.(*types.Module).Type)
	} else {
		_, failure = (&inclusion{}).component(env, path, have, want)
	}
	return failure
}

// Equivalent checks that two module types describe the same modules, laid out alike.
func Equivalent(env *types.Env, a, b types.ModuleType) *Failure {
	in := &inclusion{}
	forward, failure := in.moduleTypes(env, a, b)
	if failure != nil {
		return failure
	}
	backward, failure := in.moduleTypes(env, b, a)
	if failure == nil && (forward != nil || backward != nil) {
		return failed("The two module types have their run-time components in different orders.")
	}
	return failure
}

// CheckApplication checks the argument of the path F(X) against F's parameter.
func CheckApplication(env *types.Env, p *types.Path) *Failure {
	f, arg := env.FindModule(p.Parent), env.FindModule(p.Arg)
	if f == nil || arg == nil {
		return nil
	}
	functor, ok := Instance(env.Ctx(), env.Resolve(f.Type)).(*types.Functor)
	if !ok || functor.ParamType == nil {
		return failed("%s is %s.", p.Parent, Describe(env, f.Type))
	}
	_, failure := Include(env, StrengthenModule(env, arg, p.Arg, !env.IsParameter(p.Arg)).Type, functor.ParamType)
	return failure
}

// An inclusion is the state of one check.
type inclusion struct {
	layouts typed.Layouts
	// written is the expression whose type is being compared, as long as that is known.
	written *typed.ModuleExpr
	depth   int                   // of the signatures being compared
	roots   map[*types.Ident]bool // the modules that the addresses made so far start at
}

func (in *inclusion) moduleTypes(env *types.Env, have, want types.ModuleType) (typed.Coercion, *Failure) {
	env.Ctx().Descend(1)
	defer env.Ctx().Ascend()
	if sameName(env, have, want) {
		return nil, nil
	}
	have, want = Unfold(env, have), Unfold(env, want)
	if alias, ok := want.(*types.Alias); ok {
		return nil, includeInAlias(env, have, alias.Path)
	}
	have = Expand(env, have)
	if sameName(env, have, want) {
		return nil, nil
	}
	env, have, want = openSchemes(env, have, want)
	switch want := want.(type) {
	case *types.Signature:
		if have, ok := have.(*types.Signature); ok {
			return in.signatures(env, have, want)
		}
	case *types.Functor:
		if have, ok := have.(*types.Functor); ok && (have.ParamType == nil) == (want.ParamType == nil) {
			return in.functors(env, have, want)
		}
	}
	return nil, differentKinds(env, have, want)
}

func sameName(env *types.Env, have, want types.ModuleType) bool {
	a, ok := have.(*types.NamedModuleType)
	b, alsoNamed := want.(*types.NamedModuleType)
	return ok && alsoNamed && env.NormalizePath(a.Path) == env.NormalizePath(b.Path)
}

func includeInAlias(env *types.Env, have types.ModuleType, target *types.Path) *Failure {
	if alias, ok := have.(*types.Alias); ok {
		if alias.Path == target || env.NormalizeModule(alias.Path) == env.NormalizeModule(target) {
			return nil
		}
	}
	return failed("The module is not known to be an alias of %s.", target)
}

func (in *inclusion) functors(env *types.Env, have, want *types.Functor) (typed.Coercion, *Failure) {
	var arg typed.Coercion
	haveResult, wantResult := have.Result, want.Result
	body := functorBody(in.written)
	in.written = nil
	if want.ParamType != nil {
		var failure *Failure
		arg, failure = in.moduleTypes(env, want.ParamType, have.ParamType)
		if failure != nil {
			return nil, failure.within("the functor's parameter")
		}
		param := commonParameter(env.Ctx(), have, want, body != nil)
		env = env.Add(param, &types.Module{Type: want.ParamType, Parameter: true})
		haveResult = Instantiate(env.Ctx(), have, param.Path(), 0)
		wantResult = Instantiate(env.Ctx(), want, param.Path(), 0)
	}
	in.written = body
	result, failure := in.moduleTypes(env, haveResult, wantResult)
	if failure != nil {
		return nil, failure.within("the functor's result")
	}
	if arg == nil && result == nil {
		return nil, nil
	}
	return &typed.FunctorCoercion{Arg: arg, Result: result}, nil
}

// commonParameter returns the module to which both functors are applied, so that
// their results can be compared.
//
// A weak variable of have may come to name the parameter's types only if each
// application makes a variable of its own. That is known only if the body of have
// is written here. Otherwise the parameter is younger than every variable.
func commonParameter(ctx *types.Ctx, have, want *types.Functor, bodyIsWritten bool) *types.Ident {
	name := "Arg"
	if want.Param != nil {
		name = want.Param.Name
	}
	scope := ctx.NewScope()
	if bodyIsWritten && have.Param != nil {
		scope = have.Param.Scope
	}
	return ctx.NewScopedIdent(name, source.Span{}, scope)
}

// functorBody returns the body of m if m is a functor written out, and else nil.
func functorBody(m *typed.ModuleExpr) *typed.ModuleExpr {
	if m == nil {
		return nil
	}
	if functor, ok := m.Desc.(*typed.Functor); ok {
		return functor.Body
	}
	return nil
}
