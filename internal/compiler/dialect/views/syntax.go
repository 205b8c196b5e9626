package views

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A token that is a path has its whole spelling as its text, as in "M.k".
type token = dialect.Token

// An item is a *binding, a *classDecl or a *moduleDecl.
type item any

type binding struct {
	name      token // its text is empty for ()
	recursive bool
	params    []typed
	result    *typeExpr // may be nil
	body      *expr
	span      source.Span
}

// typed is a name with its type: a parameter, a method of an object type, or a val.
type typed struct {
	name token
	kind *typeExpr
}

type moduleDecl struct {
	name  token
	specs []item // typed or *classDecl, of which only the name, view and type are set
	items []item
}

type visibility uint8

const (
	private visibility = iota
	protected
	public
)

type classDecl struct {
	name, view token // the view's text may be empty
	visibility visibility
	params     []typed
	kind       *classBody // may be nil
	body       *classBody
}

// A classBody is that of a class or of a class type. Names that are absent have no text.
type classBody struct {
	self, selfType, parent token
	args                   []*expr
	members                []member
	views                  []token
	span                   source.Span
}

type member struct {
	typed    // its name and its result type
	abstract bool
	params   []typed
	body     *expr // nil in a type, or if abstract
}

// A typeExpr is a name, an arrow, or an object type whose token is its variable.
type typeExpr struct {
	token         token
	param, result *typeExpr
	isObject      bool
	methods       []typed
	views         []token
}

// An expr is identified by its form, and has the parts that the form lists.
type expr struct {
	form    form
	token   token
	parts   []*expr
	view    token
	binding *binding
	kind    *typeExpr
	span    source.Span
}

type form uint8

const (
	leaf        form = iota // token: a path, a literal, or ")" for unit
	creation                // token: the class
	local                   // binding; the body
	function                // binding: its params and body
	conditional             // the condition and the branches
	sequence                // the steps
	operation               // token: the operator; the operands
	application             // the function and the arguments
	selection               // token: the method; view, unless its text is empty; the object
	override                // as selection; binding: self's name and the body; kind, which may be nil
	annotation              // kind; the expression
)
