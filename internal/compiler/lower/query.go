package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// Sites records the scope at each position that code is attributed to, and the
// types of each class, so that a debugger can add expressions later.
type Sites struct {
	scopes  map[source.Span]Scope
	classes map[string]ClassSite
}

// NewSites returns an empty record.
func NewSites() *Sites { return &Sites{map[source.Span]Scope{}, map[string]ClassSite{}} }

// A Scope is what can be named at a position.
type Scope struct {
	Env *types.Env
	// Type is that of the expression there, and Self that of the receiver. Either may be nil.
	Type, Self *types.Type
	plan       *classPlan
}

// A ClassSite gives the types of all the members of a class of the bytecode.
type ClassSite struct {
	Sig      *types.ClassSig
	Env      *types.Env
	TypePath *types.Path // nil if the class has no name
}

// Scope returns the scope at a position.
func (s *Sites) Scope(span source.Span) (Scope, bool) {
	scope, ok := s.scopes[span]
	return scope, ok
}

// Class returns the class that has a symbol.
func (s *Sites) Class(symbol string) ClassSite { return s.classes[symbol] }

// record notes the scope at span, if a debugger wants it.
func (l *lowerer) record(span source.Span, env *types.Env, t *types.Type) {
	if l.Sites == nil || l.unit.Library || l.query != nil {
		return
	}
	scope := Scope{Env: env, Type: t, plan: l.plan}
	if l.plan != nil {
		scope.Self = l.Sites.classes[l.plan.class.Symbol].Sig.Self
	}
	l.Sites.scopes[span] = scope
}

// A query is an expression that is evaluated in a frame of a stopped program.
type query struct {
	plan      *classPlan // of the class that the frame's code is in, or nil
	span      source.Span
	available []code.LocalName // the variables that the frame has
	used      []code.LocalName // those that the expression names
	params    []*ir.Var        // one for each of used
}

// QueryName names the function that [Context.Query] defines.
const QueryName = "query"

// Query defines in unit a function that evaluates e in a scope. It takes a binding
// of the scope's class, the returned locals, which are among those available, and
// the values of extras.
func (c *Context) Query(
	unit *ir.Unit, scope Scope, e *typed.Expr, available []code.LocalName, extras []*types.Ident,
) (used []code.LocalName, err error) {
	defer source.Recover(&err)
	l := c.lowerer(unit)
	l.plan = scope.plan
	l.query = &query{plan: scope.plan, span: e.Span, available: available}
	extraParams := each(extras, l.declare)
	body := l.expr(e)
	binding := &ir.Var{}
	usesSelf := scope.plan != nil && l.locals[scope.plan.self] != nil
	if usesSelf {
		// Only the symbol matters, since the linker has the class already.
		class := &ir.Class{Symbol: scope.plan.class.Symbol}
		body = ir.Call(&ir.Bind{Class: class, Binding: binding, Function: l.glue(body, &ir.Var{})}, ir.UnitValue)
	}
	function := l.glue(body, slices.Concat([]*ir.Var{binding}, l.query.params, extraParams)...)
	l.addDefinition(ir.Symbol(unit.Name, QueryName), e.Span, function)
	return l.query.used, nil
}

// importLocal makes a variable of the frame a parameter of the query.
func (l *lowerer) importLocal(id *types.Ident) ir.Expr {
	q := l.query
	for _, local := range slices.Backward(q.available) {
		if local.Binder == id.Span.Start && local.Name == id.Name {
			v := l.declare(id)
			q.used = append(q.used, local)
			q.params = append(q.params, v)
			return v
		}
	}
	name := id.Name
	if q.plan != nil && q.plan.self == id {
		name = "The object"
	}
	panic(source.Errorf(q.span, "%s is not kept in this frame, because the function does not use it.", name))
}
