package lower

import (
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A query is an expression that is evaluated in a frame of a stopped program.
type query struct {
	plan       *classPlan // of the class that the frame's code is in, or nil
	span       source.Span
	available  []code.LocalName // the variables that the frame has
	readsAhead bool             // as in Scope
	Needs
	params, missingParams []*ir.Var // one for each of Locals, and of Missing
}

// Needs lists the variables that a query names.
type Needs struct {
	Locals  []code.LocalName // those of the frame
	Missing []Missing
	// ReadsVariables says that it reads instance variables of the frame's receiver.
	ReadsVariables bool
}

// A Missing is a variable of an enclosing function that the frame has not captured.
type Missing struct {
	Ident *types.Ident
	// IsSelf says that it is the receiver, whose binding the query needs too.
	IsSelf bool
	Error  error // for the user, if its value is not to be found
}

// QueryName names the function that [Context.Query] defines.
const QueryName = "query"

// Query defines in unit a function that evaluates e in a scope. It takes a binding
// of the scope's class, the returned locals, which are among those available, the
// values of extras, and those of the missing variables.
func (c *Context) Query(
	unit *ir.Unit, scope Scope, e *typed.Expr, available []code.LocalName, extras []*types.Ident,
) (needs Needs, err error) {
	defer source.Recover(&err)
	l := c.lowerer(unit)
	l.plan = scope.plan
	l.query = &query{plan: scope.plan, span: e.Span, available: available, readsAhead: scope.ReadsAhead}
	extraParams := each(extras, l.declare)
	body := l.expr(e)
	binding := &ir.Var{}
	usesSelf := scope.plan != nil && l.locals[scope.plan.self] != nil
	if usesSelf {
		// Only the symbol matters, since the linker has the class already.
		class := &ir.Class{Symbol: scope.plan.class.Symbol}
		body = ir.Call(&ir.Bind{Class: class, Binding: binding, Function: l.glue(body, &ir.Var{})}, ir.UnitValue)
	}
	function := l.glue(body, slices.Concat([]*ir.Var{binding}, l.query.params, extraParams, l.query.missingParams)...)
	l.addDefinition(ir.Symbol(unit.Name, QueryName), e.Span, function)
	return l.query.Needs, nil
}

// importVariable makes an instance variable a parameter of a query that reads ahead, or else returns nil.
func (l *lowerer) importVariable(read *typed.GetVariable) ir.Expr {
	q := l.query
	if q == nil || q.plan == nil || q.plan.self != read.Self {
		return nil
	}
	q.ReadsVariables = true
	if !q.readsAhead {
		return nil
	}
	v := &ir.Var{}
	q.Locals = append(q.Locals, code.LocalName{Name: read.Name, Home: code.InVariable, Index: q.plan.variables[read.Name]})
	q.params = append(q.params, v)
	return v
}

// importLocal makes a variable of the frame a parameter of the query.
func (l *lowerer) importLocal(id *types.Ident) ir.Expr {
	q := l.query
	for _, local := range slices.Backward(q.available) {
		if local.Binder == id.Span.Start && local.Name == id.Name {
			v := l.declare(id)
			q.Locals = append(q.Locals, local)
			q.params = append(q.params, v)
			return v
		}
	}
	missing := Missing{Ident: id, IsSelf: q.plan != nil && q.plan.self == id}
	name := id.Name
	if missing.IsSelf {
		name = "The object"
	}
	missing.Error = source.Errorf(q.span, "%s is not kept in this frame, because the function does not use it.", name)
	v := l.declare(id)
	q.Missing = append(q.Missing, missing)
	q.missingParams = append(q.missingParams, v)
	return v
}
