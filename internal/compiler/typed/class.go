package typed

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// The expressions on objects. Self is always the Self of an enclosing ClassBody,
// not necessarily the innermost; the object itself is a Var of that identifier.
type (
	// Send is object#method, for a public method.
	Send struct {
		Object *Expr
		Method string
	}

	// SelfSend is self#method, for any of the body's Methods.
	SelfSend struct {
		Self   *types.Ident
		Method string
	}

	// SuperSend is super#method, where super names the body's Parents[Parent].
	SuperSend struct {
		Self   *types.Ident
		Parent int
		Method string
	}

	// GetVariable reads one of the body's Variables.
	GetVariable struct {
		Self *types.Ident
		Name string
	}

	// SetVariable is name <- value.
	SetVariable struct {
		Self  *types.Ident
		Name  string
		Value *Expr
	}

	// Override is {< name = value; ... >}. The object is copied first, then the
	// values are computed from left to right.
	Override struct {
		Self   *types.Ident
		Fields []NamedExpr
	}

	// Object is an immediate object.
	Object struct{ Body *ClassBody }

	// New is new c: an object, or a function of the class's parameters. Class is a
	// ClassVar except in .oml.
	New struct{ Class *ClassExpr }

	// LetClass is class ... in body.
	LetClass struct {
		Classes []*ClassDecl
		Body    *Expr
	}
)

// NamedExpr is name = value.
type NamedExpr struct {
	Name  string
	Value *Expr
}

// ClassDecl is one class of a recursive group. Within the group, a class may be
// named by new anywhere that is not evaluated with the definitions, but may be
// inherited only by later classes.
type ClassDecl struct {
	Ident *types.Ident
	Decl  *types.Class
	Expr  *ClassExpr
	Span  source.Span
}

// ClassExpr is a class expression. The public methods of its instances are those
// of types.SigOf(Type).Self.
type ClassExpr struct {
	Desc ClassDesc
	Span source.Span
	Type types.ClassType
	Env  *types.Env
}

// ClassDesc is one form of class expression. A local open leaves no node in 5.3,
// and is a ClassApply of no arguments in 4.13.
type ClassDesc interface{ classExpr() }

type (
	// ClassVar is a class's name.
	ClassVar struct{ Path *types.Path }

	// ClassFun takes one parameter, like Function with one case.
	ClassFun struct {
		Label      types.Label
		Default    *Expr // may be nil
		Pattern    *Pattern
		Exhaustive bool
		Body       *ClassExpr
	}

	// ClassApply gives a class arguments, like Apply.
	ClassApply struct {
		Class *ClassExpr
		Args  []Argument
	}

	// ClassLet is let [rec] bindings in body. Those at the very top of a ClassDecl
	// are evaluated once, with it; the others, for each object.
	ClassLet struct {
		Rec      bool
		Bindings []*Binding
		Body     *ClassExpr
	}

	// ClassConstraint is (class : type). What the type leaves out of Shown is
	// hidden: no inheriting class can reach or override it.
	ClassConstraint struct {
		Class *ClassExpr
		Shown
	}

	// ClassBody is object ... end.
	ClassBody struct {
		// Self is the receiver in all methods and initializers.
		Self     *types.Ident
		SelfType *types.Type
		// Variables and Methods list, by name, all that the body declares or
		// inherits. Field.IsPublic tells a method's final visibility.
		Variables []types.InstanceVar
		Methods   []types.Field
		Parents   []*Inherit
		// Members are in source order; of two definitions of a name, the later wins.
		Members []Member
		Span    source.Span
	}
)

// Shown is what a class's type shows, by sorted names, private methods included.
type Shown struct {
	Variables         []string
	Concrete, Virtual []string
}

// ShownBy lists the members of a class type.
func ShownBy(sig *types.ClassSig) Shown {
	var s Shown
	for _, v := range sig.Vars {
		s.Variables = append(s.Variables, v.Name)
	}
	methods, _ := types.Methods(sig.Self)
	for _, f := range methods {
		if sig.Concrete[f.Name] {
			s.Concrete = append(s.Concrete, f.Name)
		} else {
			s.Virtual = append(s.Virtual, f.Name)
		}
	}
	return s
}

// Member is *Inherit, *VariableDef, *MethodDef, *Initializer or *Local.
type Member interface{ member() }

type (
	// Inherit is an inherit clause. Class takes no more arguments.
	Inherit struct {
		Class *ClassExpr
		Shown
	}

	// VariableDef is val name = init. Init does not use the object.
	VariableDef struct {
		Name string
		Init *Expr
		Span source.Span
	}

	// MethodDef defines a method. Body is evaluated at each send, and is a
	// Function if the method has parameters.
	MethodDef struct {
		Name string
		Body *Expr
		Span source.Span
	}

	// Initializer runs once the object is complete, after those inherited or
	// written above it.
	Initializer struct{ Body *Expr }

	// Local is local pattern = expr in, evaluated in its turn for each object.
	Local struct{ Binding *Binding }
)

func (*Send) expr()        {}
func (*SelfSend) expr()    {}
func (*SuperSend) expr()   {}
func (*GetVariable) expr() {}
func (*SetVariable) expr() {}
func (*Override) expr()    {}
func (*Object) expr()      {}
func (*New) expr()         {}
func (*LetClass) expr()    {}

func (*ClassVar) classExpr()        {}
func (*ClassFun) classExpr()        {}
func (*ClassApply) classExpr()      {}
func (*ClassLet) classExpr()        {}
func (*ClassConstraint) classExpr() {}
func (*ClassBody) classExpr()       {}

func (*Inherit) member()     {}
func (*VariableDef) member() {}
func (*MethodDef) member()   {}
func (*Initializer) member() {}
func (*Local) member()       {}
