package lower

import (
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file lowers the structures that are evaluated exactly once, as a list of
// definitions. Those inside functions and functors are in module.go.

func (l *lowerer) staticStructure(s *typed.Structure) *Static {
	for _, item := range s.Items {
		l.staticItem(item)
	}
	l.noteComponents(s, true)
	return &Static{fields: each(typed.FieldItems(s.Signature.Items), func(item types.Item) *Static {
		return l.statics[item.Ident]
	})}
}

// staticItem adds the definitions of one item, and notes the place of each name that it binds.
func (l *lowerer) staticItem(item *typed.Item) {
	l.types.Budget.SpendAt(item.Span, nodeSteps)
	switch d := item.Desc.(type) {
	case *typed.Eval:
		l.addDefinition("", item.Span, l.statement(d.Expr))
	case *typed.Definitions:
		l.staticBindings(d.Rec, d.Bindings, item.Span)
	case *typed.Extensions:
		for _, e := range d.Constructors {
			l.statics[e.Ident] = l.define(e.Ident.Name, source.Span{}, l.extension(e))
		}
	case *typed.ModuleBinding:
		if !d.Absent {
			l.staticModuleBinding(d)
		}
	case *typed.RecModules:
		var names []*types.Ident
		for _, module := range d.Modules {
			if module.Ident != nil {
				names = append(names, module.Ident)
			}
		}
		l.publish(item.Span, names, func(c *chain) { l.recursiveModules(c, d.Modules) })
	case *typed.Include:
		l.staticInclude(d.Module, d.Fields)
	case *typed.Open:
		l.staticInclude(d.Module, d.Fields)
	case *typed.Classes:
		l.staticClasses(d.Classes)
	}
}

func (l *lowerer) staticModuleBinding(b *typed.ModuleBinding) {
	l.noteModule(b, true)
	leave := l.enterModule(b.Ident)
	module := l.staticModule(b.Module)
	leave()
	if b.Ident != nil {
		l.materialize(module)
		l.statics[b.Ident] = module
	}
}

func (l *lowerer) staticInclude(m *typed.ModuleExpr, names []*types.Ident) {
	if m == nil {
		return
	}
	restore := l.withModulePath("")
	module := l.staticModule(m)
	restore()
	for i, id := range names {
		l.spend(1)
		l.statics[id] = module.field(i)
	}
}

// staticModule returns a module's place. The components of a functor's result are
// known only by their path from it.
func (l *lowerer) staticModule(m *typed.ModuleExpr) *Static {
	switch d := m.Desc.(type) {
	case *typed.Structure:
		return l.staticStructure(d)
	case *typed.ModulePath:
		return l.staticAt(l.layouts.Address(m.Env, types.Modules, d.Path))
	case *typed.Constrained:
		return l.coerceStatic(l.staticModule(d.Module), d.Coercion)
	case *typed.FunctorApply:
		defer l.withModulePath("")()
		arg := l.coerceStatic(l.staticModule(d.Arg), d.Coercion)
		l.materialize(arg)
		call := ir.Call(l.staticModule(d.Functor).expr(), arg.expr())
		return l.define("module", m.Span, ir.Locate(m.Span, l.noteApplication(call, m)))
	}
	return l.define("module", m.Span, l.module(m))
}

func (l *lowerer) staticBindings(recursive bool, bindings []*typed.Binding, span source.Span) {
	switch {
	case !recursive:
		for _, b := range bindings {
			l.staticBinding(b)
		}
	case all(bindings, bindsFunction):
		// Each gets its symbol before any is lowered, so that they call one another directly.
		for _, b := range bindings {
			id := boundName(b)
			l.statics[id] = &Static{root: ir.Known{Symbol: l.symbol(id.Name), Arity: len(curried(b.Expr))}}
		}
		for _, b := range bindings {
			function := l.statics[boundName(b)].root.(ir.Known)
			l.addDefinition(function.Symbol, b.Span, l.boundValue(b))
		}
	default:
		l.publish(span, each(bindings, boundName), func(c *chain) { l.recursiveBindings(c, bindings) })
	}
}

func (l *lowerer) staticBinding(b *typed.Binding) {
	if id := boundName(b); id != nil {
		value := l.boundValue(b)
		if needsNoComputing(value) {
			l.markDefinition(b)
		}
		l.statics[id] = l.define(id.Name, b.Span, value)
		return
	}
	l.publish(b.Span, variablesOf(b.Pattern), func(c *chain) { l.binding(c, b, b.Pattern.Span) })
}

// publish serves the items that cannot be one definition for each name, such as
// "let a, b = f ()". It makes one step, in which bind gives names their values as local
// variables, and then each is copied to a global.
func (l *lowerer) publish(span source.Span, names []*types.Ident, bind func(*chain)) {
	var c chain
	bind(&c)
	for _, id := range names {
		symbol := l.symbol(id.Name)
		c.do(&ir.SetGlobal{Symbol: symbol, Value: l.locals[id]})
		l.statics[id] = &Static{root: ir.Global{Symbol: symbol}}
	}
	l.unit.Definitions = append(l.unit.Definitions,
		ir.Definition{Body: c.end(ir.UnitValue), Span: span, Optional: l.unit.Library && len(names) > 0})
}
