package views

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A token that is a path has its whole spelling as its text, as in "M.k".
type token = dialect.Token

// An item is a *binding, a *classDecl, a *viewDecl or a *moduleDecl.
type item any

type binding struct {
	name      token // its text is empty for ()
	recursive bool
	params    []typed
	result    *typeExpr // may be nil
	body      *expr
	span      source.Span
}

// typed is a name with its type: a parameter, a method or a val.
type typed struct {
	name token
	kind *typeExpr
}

type moduleDecl struct {
	name  token
	specs []item // typed or *classDecl, of which only the name, view and type are set
	items []item
}

type viewDecl struct {
	name token
	kind *typeExpr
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

// A typeExpr is identified by its form, and has the parts that the form lists.
type typeExpr struct {
	form          typeForm
	token         token
	param, result *typeExpr
	methods       []member
	views         []token
}

type typeForm uint8

const (
	namedType       typeForm = iota // token: a type variable, a base type or a class
	arrowType                       // param and result
	objectType                      // token: the variable; methods and views
	prototypeType                   // as objectType
	existentialType                 // token: the view; result: the body
)

// An expr is identified by its form, and has the parts that the form lists.
type expr struct {
	form        form
	token       token
	parts       []*expr
	view        token
	selfType    token // its text may be empty
	hidden      []token
	binding     *binding
	declaration item
	kind        *typeExpr
	span        source.Span
}

type form uint8

const (
	leaf             form = iota // token: a path, a literal, or ")" for unit
	creation                     // token: the class
	local                        // binding; the body
	function                     // binding: its params and body
	conditional                  // the condition and the branches
	sequence                     // the steps
	operation                    // token: the operator; the operands
	application                  // the function and the arguments
	annotation                   // kind; the expression
	selection                    // token: the method; the object
	viewSelection                // as selection; view
	redefinition                 // as selection; binding: self's name and the body; selfType
	viewRedefinition             // as redefinition; view
	emptyPrototype               // nothing
	extension                    // token: the method; kind; selfType; the prototype
	restriction                  // token: the method; the prototype
	capture                      // view; the prototype
	replacement                  // view; the object
	localDeclaration             // declaration: a *viewDecl or a *classDecl; its scope
	packing                      // hidden; kind; the contents
	opening                      // view; token: the name of the contents; the package and the body
)
