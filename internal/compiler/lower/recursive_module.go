package lower

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
)

// This file lowers module rec. A module that holds only functions, lazy values and classes
// has a shape, from which a placeholder can be made before the module itself exists.
// The other modules are strict. The code has three stages:
//
//  1. Each module with a shape gets an empty cell, and a placeholder whose functions call
//     the real ones through that cell, or raise Undefined_recursive_module while it is empty.
//  2. The strict modules are evaluated, each after the strict ones that it names.
//  3. The modules with a shape are evaluated and put in their cells.
//
// Within the group a name means the placeholder, and after it the real module. So no
// module's block is ever changed, which the native engine relies on.

// recursiveModules adds a group of recursive modules to c.
func (l *lowerer) recursiveModules(c *chain, modules []*typed.RecModule) {
	cells := make([]ir.Expr, len(modules))
	for i, m := range modules {
		if m.Shape != nil && m.Ident != nil {
			cells[i] = c.atom(ir.Allocate(0, ir.UnitValue))
			standIn := placeholder{l, cells[i], m.Module.Span}
			c.let(l.declare(m.Ident), standIn.of(m.Shape, nil))
		}
	}
	l.strictModules(c, modules)
	for i, m := range modules {
		if cells[i] != nil {
			c.do(ir.Do(code.SetField, cells[i], l.namedModule(&m.ModuleBinding)))
		}
	}
	for i, m := range modules {
		if cells[i] != nil {
			c.let(l.declare(m.Ident), ir.Do(code.MutableField, cells[i]))
		}
	}
}

// A strictModule is a recursive module without a placeholder.
type strictModule struct {
	*typed.RecModule
	variable      *ir.Var
	value         ir.Expr
	started, done bool
}

// strictModules binds the modules that have no shape, each after those that it names.
func (l *lowerer) strictModules(c *chain, modules []*typed.RecModule) {
	var strict []*strictModule
	for _, m := range modules {
		if m.Ident == nil {
			strict = append(strict, &strictModule{RecModule: m, variable: &ir.Var{}})
		} else if m.Shape == nil {
			strict = append(strict, &strictModule{RecModule: m, variable: l.declare(m.Ident)})
		}
	}
	places := map[*ir.Var]int{}
	for i, m := range strict {
		m.value = l.namedModule(&m.ModuleBinding)
		places[m.variable] = i
	}
	// A depth-first search, in which waiting holds the modules on the path to m.
	var bind func(m *strictModule, waiting []*strictModule)
	bind = func(m *strictModule, waiting []*strictModule) {
		if m.done {
			return
		}
		if m.started {
			panic(unsafeCycle(waiting[slices.Index(waiting, m):]))
		}
		m.started = true
		for _, i := range placesNamed(m.value, places) {
			bind(strict[i], append(waiting, m))
		}
		c.let(m.variable, m.value)
		m.done = true
	}
	for _, m := range strict {
		bind(m, nil)
	}
}

// placesNamed returns, in order, the places of the variables that e uses.
func placesNamed(e ir.Expr, places map[*ir.Var]int) (named []int) {
	var visit func(*ir.Expr)
	visit = func(e *ir.Expr) {
		if v, ok := (*e).(*ir.Var); ok {
			if i, ok := places[v]; ok {
				named = append(named, i)
			}
		}
		ir.Children(*e, visit)
	}
	visit(&e)
	slices.Sort(named)
	return slices.Compact(named)
}

func unsafeCycle(cycle []*strictModule) *source.Diagnostic {
	names := each(cycle, func(m *strictModule) string { return m.Ident.Name })
	path := strings.Join(append(names, names[0]), " -> ")
	return source.Errorf(cycle[0].Module.Span, "Cannot safely evaluate this cycle of recursive modules: %s.", path).
		WithHint("One module of the cycle must hold only functions, lazy values and classes.")
}

// A placeholder stands for the module that will be put in cell.
type placeholder struct {
	*lowerer
	cell ir.Expr
	span source.Span
}

// of returns the stand-in for the component at path, which has the given shape.
func (p placeholder) of(shape *typed.Shape, path []int) ir.Expr {
	p.spend(4 * (1 + len(path)))
	path = slices.Clip(path)
	var components []ir.Expr
	switch shape.Kind {
	case typed.FunctionShape:
		return p.function(path)
	case typed.LazyShape:
		return ir.Allocate(code.TagLazy, p.glue(p.force(p.component(path)), &ir.Var{}))
	case typed.ClassShape:
		for i := range classFields {
			components = append(components, p.function(append(path, i)))
		}
	case typed.StructureShape:
		for i, field := range shape.Fields {
			components = append(components, p.of(field, append(path, i)))
		}
	}
	return moduleBlock(components)
}

// function returns a function that calls the real component at path. In
// "module rec M : S = struct let f = M.f end" that is the function itself, which
// must raise and not loop.
func (p placeholder) function(path []int) ir.Expr {
	var c chain
	stub, arg := &ir.Var{}, &ir.Var{}
	target := c.atom(p.component(path))
	body := c.end(&ir.If{Condition: same(target, stub), Then: p.undefined(), Else: ir.Call(target, arg)})
	return &ir.LetRec{Vars: []*ir.Var{stub}, Functions: []*ir.Lambda{p.glue(body, arg)}, Body: stub}
}

// component reads the real component at path, and raises if the cell is still empty.
func (p placeholder) component(path []int) ir.Expr {
	return ir.Share(ir.Do(code.MutableField, p.cell), func(module ir.Expr) ir.Expr {
		return &ir.If{Condition: module, Then: fields(module, path), Else: p.undefined()}
	})
}

func (p placeholder) undefined() ir.Expr { return p.raiseAt(code.UndefinedRecursiveModule, p.span) }
