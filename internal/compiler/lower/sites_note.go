package lower

import (
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file fills in the Sites, as lowering meets functions, calls and modules.

func (l *lowerer) isNoting() bool { return l.Sites != nil && l.query == nil }

// record notes the scope at span, if a debugger wants it.
func (l *lowerer) record(span source.Span, env *types.Env, t *types.Type) {
	if !l.isNoting() || l.unit.Library {
		return
	}
	scope := Scope{Env: env, Type: t, span: span, plan: l.plan}
	if l.plan != nil {
		scope.Self = l.selfType(l.plan)
	}
	l.Sites.scopes[span] = scope
}

func (l *lowerer) selfType(plan *classPlan) *types.Type {
	return l.Sites.classes[plan.class.Symbol].Sig.Self
}

// noteFunction notes the types of lambda, which is made of e and, for a method, of self.
func (l *lowerer) noteFunction(lambda *ir.Lambda, e *typed.Expr, isMethod bool) {
	if !l.isNoting() {
		return
	}
	site := &FunctionSite{Env: e.Env, Result: e.Type, IsMethod: isMethod}
	if isMethod {
		site.Self = l.selfType(l.plan)
		site.Params = []Parameter{{Type: site.Self}}
	}
	for _, nested := range curried(e) {
		f := nested.Desc.(*typed.Function)
		param := Parameter{Label: f.Label}
		site.Result = nil
		if arrow, ok := head(nested.Env, nested.Type).Desc().(*types.Arrow); ok {
			param.Type, site.Result = arrow.Param, arrow.Result
		}
		site.Params = append(site.Params, param)
		site.Env = nested.Env
		_, isPlain := plainParameter(nested)
		site.HasCases = !isPlain
	}
	l.Sites.functions[lambda] = site
}

// noteThunk notes the types of the function that computes a lazy value.
func (l *lowerer) noteThunk(lambda *ir.Lambda, body *typed.Expr) {
	if l.isNoting() {
		unit := Parameter{Type: l.types.Builtin(types.Unit)}
		l.Sites.functions[lambda] = &FunctionSite{Env: body.Env, Params: []Parameter{unit}, Result: body.Type}
	}
}

// noteUnfinished notes that the variables of a let rec have only empty blocks while its
// definitions are computed.
func (l *lowerer) noteUnfinished(bindings []*typed.Binding) {
	if !l.isNoting() {
		return
	}
	definitions := bindings[0].Span.To(bindings[len(bindings)-1].Span)
	for _, b := range bindings {
		if !bindsFunction(b) {
			l.Sites.unfinished[boundName(b)] = definitions
		}
	}
}

// noteName notes that a let binds lambda to id.
func (l *lowerer) noteName(id *types.Ident, lambda *ir.Lambda) *ir.Lambda {
	if l.isNoting() {
		l.Sites.named[id] = lambda
	}
	return lambda
}

// noteConstructor notes the types of a function that takes the parameters which the class
// expression e starts with.
func (l *lowerer) noteConstructor(lambda *ir.Lambda, e *typed.ClassExpr, count int) {
	if !l.isNoting() {
		return
	}
	site := &FunctionSite{Env: e.Env, Self: l.selfType(l.plan), Constructs: l.plan.class}
	class := l.Sites.classes[l.plan.class.Symbol]
	class.Constructor = lambda
	l.Sites.classes[l.plan.class.Symbol] = class
	t := e.Type
	for range count {
		arrow, ok := t.(*types.ClassArrow)
		if !ok {
			return
		}
		site.Params = append(site.Params, Parameter{arrow.Label, arrow.Param})
		t = arrow.Result
	}
	if _, takesMore := t.(*types.ClassArrow); !takesMore {
		site.Result = site.Self
	}
	l.Sites.functions[lambda] = site
}

// noteParent notes that the class being lowered inherits e.
func (l *lowerer) noteParent(plan *classPlan, e *typed.ClassExpr) {
	if l.isNoting() {
		site := l.Sites.classes[plan.class.Symbol]
		site.Parents = append(site.Parents, e.Type)
		l.Sites.classes[plan.class.Symbol] = site
	}
}

func (l *lowerer) noteFunctor(lambda *ir.Lambda, f *typed.Functor) *ir.Lambda {
	if l.isNoting() {
		module := Parameter{Type: types.NewGeneric(&types.Package{Path: l.types.NewIdent("_", source.Span{}).Path()})}
		l.Sites.functions[lambda] = &FunctionSite{Env: f.Body.Env, Functor: f, Params: []Parameter{module}}
		l.Sites.functors[f] = lambda
	}
	return lambda
}

func (l *lowerer) noteModule(b *typed.ModuleBinding, isStatic bool) {
	if !l.isNoting() || b.Ident == nil {
		return
	}
	l.Sites.modules[b.Ident] = ModuleSite{b.Module, isStatic}
	if _, isApplication := b.Module.Desc.(*typed.FunctorApply); isApplication && isStatic && !l.unit.Library {
		l.Sites.applications = append(l.Sites.applications, b)
	}
}

// noteCall notes the types of node, in which e applies function to args. It returns node.
func (l *lowerer) noteCall(node ir.Expr, e, function *typed.Expr, args []*typed.Expr) ir.Expr {
	if !l.isNoting() {
		return node
	}
	site := &CallSite{Env: e.Env, Args: args, Result: e.Type}
	onSelf := func(self *types.Ident) {
		owner, _ := l.ownerOf(self)
		site.Args = append([]*typed.Expr{{Type: l.selfType(owner)}}, args...)
		site.IsNamed = true
	}
	switch d := function.Desc.(type) {
	case *typed.Send:
		site.Args = append([]*typed.Expr{d.Object}, args...)
	case *typed.SelfSend:
		onSelf(d.Self)
	case *typed.SuperSend:
		onSelf(d.Self)
	case *typed.New:
		site.IsNamed = true
	default:
		site.Callee = function
	}
	l.Sites.calls[node] = site
	return node
}

// noteArguments notes the types of a call that is part of an application with labels.
func (l *lowerer) noteArguments(node ir.Expr, args []typed.Argument) ir.Expr {
	if !l.isNoting() {
		return node
	}
	for _, arg := range args {
		if !isOmitted(arg) {
			l.Sites.calls[node] = &CallSite{Env: arg.Value.Env, Args: argumentValues(args)}
		}
	}
	return node
}

func (l *lowerer) noteApplication(node ir.Expr, m *typed.ModuleExpr) ir.Expr {
	if l.isNoting() {
		l.Sites.calls[node] = &CallSite{Env: m.Env, IsNamed: true, Application: m.Desc.(*typed.FunctorApply)}
	}
	return node
}

// noteCast notes a use of %identity, such as Obj.magic. One from or to a number or a string
// cannot disguise a function, nor anything that holds one.
func (l *lowerer) noteCast(u use, value ir.Expr) {
	if !l.isNoting() {
		return
	}
	arrow, ok := head(u.Env, u.Type).Desc().(*types.Arrow)
	if !ok || arrow.Param.Repr() == arrow.Result.Repr() {
		return
	}
	if isScalar(u.Env, arrow.Param) || isScalar(u.Env, arrow.Result) {
		return
	}
	if l.unit.Library {
		l.Sites.libraryCasts[l.unit.Name] = true
	} else {
		l.Sites.cast[ir.Bare(value)] = true
	}
}

func isScalar(env *types.Env, t *types.Type) bool {
	switch types.BuiltinOf(head(env, t)) {
	case types.Int, types.Char, types.Bool, types.Unit, types.Float, types.String, types.Bytes:
		return true
	default:
		return false
	}
}
