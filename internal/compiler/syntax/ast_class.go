package syntax

// ClassExpr is a class expression.
type ClassExpr interface {
	Any
	isClassExpr()
}

type (
	// ClassPath is [args] name. In .oml the arguments may be left out.
	ClassPath struct {
		Node
		Name *LongName
		Args []Type
	}

	// ClassBody is object (self) members end.
	//
	// The struct ('a) ... end of .oml is a ClassBody with Struct set and the
	// Self pattern "self" or "(self : 'a)". Its "field" is a MemberVariable and
	// its "virtual m : t" a MemberMethod.
	ClassBody struct {
		Node
		Self    Pattern // a PatAny if none is written
		Members []Member
		Struct  bool
		Virtual bool // struct virtual
	}

	// ClassFun is fun param -> body.
	ClassFun struct {
		Node
		Param Param
		Body  ClassExpr
	}

	// ClassApply is class args.
	ClassApply struct {
		Node
		Class ClassExpr
		Args  []Argument
	}

	// ClassLet is let [rec] bindings in body.
	ClassLet struct {
		Node
		Rec      bool
		Bindings []*Binding
		Body     ClassExpr
	}

	// ClassConstraint is (class : type).
	ClassConstraint struct {
		Node
		Class ClassExpr
		Type  ClassType
	}

	// ClassOpen is let open M in body.
	ClassOpen struct {
		Node
		Open *ItemOpen
		Body ClassExpr
	}
)

// Member is a member of a class body. A TypeEquation, a FloatingAttribute and
// an Extension are members too.
type Member interface {
	Any
	isMember()
}

type (
	// MemberInherit is inherit[!] class [as name].
	MemberInherit struct {
		Node
		Override bool
		Class    ClassExpr
		As       Name
	}

	// MemberVariable is val[!] [mutable] name = init, or val virtual name : type.
	// An annotation on a concrete variable is a constraint around Init.
	MemberVariable struct {
		Node
		Name                       Name
		Override, Mutable, Virtual bool
		Type                       Type // only if Virtual
		Init                       Expr // unless Virtual
	}

	// MemberMethod is a method. Parameters and a result type are expanded into
	// Body as in a Binding. Type is set for "method virtual m : t", for
	// "method m : ['a.] t = e", and for "method m : type a. t = e", where it is
	// 'a. t and Body is fun (type a) -> (e : t).
	MemberMethod struct {
		Node
		Name                       Name
		Override, Private, Virtual bool
		Type                       Type // may be nil
		Body                       Expr // unless Virtual
	}

	// MemberInitializer is initializer body.
	MemberInitializer struct {
		Node
		Body Expr
	}

	// MemberLocal is "local pattern = expr in" in .oml. It scopes over the members after it.
	MemberLocal struct {
		Node
		Binding *Binding
	}
)

// ClassType is a class type.
type ClassType interface {
	Any
	isClassType()
}

type (
	// ClassTypePath is [args] name.
	ClassTypePath struct {
		Node
		Name *LongName
		Args []Type
	}

	// ClassSignature is object (self) specs end, or sig ... end in .oml if Sig is set.
	ClassSignature struct {
		Node
		Self    Type // a TypeAny if none is written
		Specs   []Spec
		Sig     bool
		Virtual bool // sig virtual
	}

	// ClassTypeArrow is [label:]param -> result.
	ClassTypeArrow struct {
		Node
		Label  Label
		Param  Type
		Result ClassType
	}

	// ClassTypeOpen is let open M in body.
	ClassTypeOpen struct {
		Node
		Open *ItemOpen
		Body ClassType
	}
)

// Spec is a member of a class signature. A TypeEquation, a FloatingAttribute
// and an Extension are specs too.
type Spec interface {
	Any
	isSpec()
}

type (
	// SpecInherit is inherit type.
	SpecInherit struct {
		Node
		Type ClassType
	}

	// SpecVariable is val [mutable] [virtual] name : type.
	SpecVariable struct {
		Node
		Name             Name
		Mutable, Virtual bool
		Type             Type
	}

	// SpecMethod is method [private] [virtual] name : type.
	SpecMethod struct {
		Node
		Name             Name
		Private, Virtual bool
		Type             Type
	}
)

// ClassHead is [virtual] [params] name, which all class declarations start with.
type ClassHead struct {
	Virtual bool
	Params  []TypeParam
	Name    Name
}

// ClassDecl defines a class. Value parameters and a class type annotation are
// expanded into Expr, as ClassFun and ClassConstraint.
type ClassDecl struct {
	Node
	ClassHead
	Expr ClassExpr
}

// ClassTypeDecl is "class c : type" in a signature, or "class type c = type".
type ClassTypeDecl struct {
	Node
	ClassHead
	Type ClassType
}
