package syntax

import "github.com/omlvm/omlvm/internal/compiler/source"

// Expr is an expression.
type Expr interface {
	Any
	isExpr()
}

type (
	// ExprIdent is x, M.x or (+).
	ExprIdent struct {
		Node
		Name *LongName
	}

	// ExprConstant is a literal.
	ExprConstant struct {
		Node
		Value Constant
	}

	// ExprLet is let [rec] bindings in body.
	ExprLet struct {
		Node
		Rec      bool
		Bindings []*Binding
		Body     Expr
	}

	// ExprFun is fun param -> body. Several parameters nest, and
	// "fun p : t -> e" has the body (e : t).
	ExprFun struct {
		Node
		Param Param
		Body  Expr
		// Continues tells that the function in Body was written as part of this one: it is the
		// next parameter, or a "function" without parentheses. An annotation of the result
		// and (type a) binders may come between the two.
		Continues bool
	}

	// ExprFunction is function cases.
	ExprFunction struct {
		Node
		Keyword source.Span
		Cases   []*Case
	}

	// ExprNewType is fun (type a) -> body.
	ExprNewType struct {
		Node
		Name Name
		Body Expr
	}

	// ExprApply is an application. Operators are applications of an ExprIdent:
	// "-e" calls "~-", "a.(i)" Array.get, "s.[i] <- c" String.set, "a.{i}"
	// Bigarray.Array1.get, and "a.%(i)" the name ".%()".
	ExprApply struct {
		Node
		Func Expr
		Args []Argument
	}

	// ExprMatch is match subject with cases.
	ExprMatch struct {
		Node
		Subject Expr
		Cases   []*Case
	}

	// ExprTry is try body with cases.
	ExprTry struct {
		Node
		Body  Expr
		Cases []*Case
	}

	// ExprTuple has two or more elements.
	ExprTuple struct {
		Node
		Elems []Expr
	}

	// ExprConstruct is C or C arg; several arguments are one ExprTuple. The
	// names "()", "true", "false", "[]" and "::" are constructors too.
	ExprConstruct struct {
		Node
		Name *LongName
		Arg  Expr // may be nil
	}

	// ExprList is [a; b; ...] with one element or more. It means a :: b :: [],
	// with whichever constructors have those names.
	ExprList struct {
		Node
		Elems []Expr
	}

	// ExprArray is [|a; b; ...|].
	ExprArray struct {
		Node
		Elems []Expr
	}

	// ExprVariant is `Tag or `Tag arg.
	ExprVariant struct {
		Node
		Tag string
		Arg Expr // may be nil
	}

	// ExprRecord is {fields} or {from with fields}, puns expanded.
	ExprRecord struct {
		Node
		From   Expr // may be nil
		Fields []FieldExpr
	}

	// ExprField is record.field.
	ExprField struct {
		Node
		Record Expr
		Field  *LongName
	}

	// ExprSetField is record.field <- value.
	ExprSetField struct {
		Node
		Record Expr
		Field  *LongName
		Value  Expr
	}

	// ExprIf is a conditional.
	ExprIf struct {
		Node
		Cond, Then Expr
		Else       Expr // may be nil
	}

	// ExprSequence is a; b; ... with two expressions or more.
	ExprSequence struct {
		Node
		Exprs []Expr
	}

	// ExprWhile is while cond do body done.
	ExprWhile struct {
		Node
		Cond, Body Expr
	}

	// ExprFor is for index = from (to|downto) limit do body done.
	ExprFor struct {
		Node
		Index       Pattern // the checker accepts a PatVar or a PatAny
		From, Limit Expr
		Down        bool
		Body        Expr
	}

	// ExprConstraint is (e : t).
	ExprConstraint struct {
		Node
		Expr Expr
		Type Type
	}

	// ExprCoerce is (e [: from] :> to), or the same with "<:" in .oml.
	ExprCoerce struct {
		Node
		Expr Expr
		From Type // may be nil
		To   Type
	}

	// ExprSend is object#method.
	ExprSend struct {
		Node
		Object Expr
		Method Name
	}

	// ExprNew is new c.
	ExprNew struct {
		Node
		Class *LongName
	}

	// ExprSetVariable is x <- value, on an instance variable.
	ExprSetVariable struct {
		Node
		Name  Name
		Value Expr
	}

	// ExprOverride is {< x = e; ... >}, puns expanded.
	ExprOverride struct {
		Node
		Fields []NamedExpr
	}

	// ExprObject is object ... end, or "new struct ... end" in .oml.
	ExprObject struct {
		Node
		Body *ClassBody
	}

	// ExprLetModule is let module M = module in body. The name may be "_".
	ExprLetModule struct {
		Node
		Name   Name
		Module ModuleExpr
		Body   Expr
	}

	// ExprLetException is let exception C in body.
	ExprLetException struct {
		Node
		Constructor *ConstructorDecl
		Body        Expr
	}

	// ExprOpen is let open[!] M in body, or M.(body).
	ExprOpen struct {
		Node
		Open *ItemOpen
		Body Expr
	}

	// ExprAssert is assert e.
	ExprAssert struct {
		Node
		Keyword source.Span
		Cond    Expr
	}

	// ExprLazy is lazy e.
	ExprLazy struct {
		Node
		Body Expr
	}

	// ExprPack is (module M). "(module M : S)" is an ExprConstraint around it,
	// with a TypePackage.
	ExprPack struct {
		Node
		Module ModuleExpr
	}

	// ExprLetOp is let* p = e and* ... in body. The first binding is the let.
	ExprLetOp struct {
		Node
		Bindings []*OpBinding
		Body     Expr
	}

	// ExprUnreachable is the "." of a refutation case.
	ExprUnreachable struct{ Node }
)

// The expressions that only .oml has.
type (
	// ExprNewClass is new (class expression).
	ExprNewClass struct {
		Node
		Class ClassExpr
	}

	// ExprLetClass is class ... in body.
	ExprLetClass struct {
		Node
		Classes []*ClassDecl
		Body    Expr
	}

	// ExprNewModule is new M or new (module M).
	ExprNewModule struct {
		Node
		Module ModuleExpr
	}

	// ExprRowRecord is {: a = e; ... :}. The labels are distinct.
	ExprRowRecord struct {
		Node
		Fields []NamedExpr
	}

	// ExprSum is [: Constructor arg :].
	ExprSum struct {
		Node
		Constructor Name
		Arg         Expr
	}

	// ExprRowField is record.:label.
	ExprRowField struct {
		Node
		Record Expr
		Label  Name
	}

	// ExprRowExtend is record @{fields}, or record @!{fields} if Strict.
	ExprRowExtend struct {
		Node
		Record Expr
		Strict bool
		Fields []NamedExpr
	}
)

// Param is a parameter of a function or a class. "~x" and "?(x = e)" have the
// pattern x.
type Param struct {
	Span    source.Span
	Label   Label
	Default Expr // may be nil
	Pattern Pattern
}

// Argument is an argument of an application, puns expanded.
type Argument struct {
	Label Label
	Value Expr
}

// Binding is pattern = expr in a let. The other forms are expanded:
//
//	f p1 p2 : t = e        f = fun p1 -> fun p2 -> (e : t)
//	x : t = e              (x : t) = (e : t)
//	x : s :> t = e         (x : t) = (e : s :> t)
//	x : 'a. t = e          (x : 'a. t) = e
//	x : type a. t = e      (x : 'a. t with 'a for a) = fun (type a) -> (e : t)
//	pattern : t = e        (pattern : t) = e
type Binding struct {
	Node
	Pattern Pattern
	Expr    Expr
}

// OpBinding is one binding of an ExprLetOp; Op is the whole name, as in "let*".
type OpBinding struct {
	Node
	Op      Name
	Pattern Pattern
	Expr    Expr
}

// Case is pattern [when guard] -> body.
type Case struct {
	Pattern Pattern
	Guard   Expr // may be nil
	Body    Expr
}

// FieldExpr is field = value in a record.
type FieldExpr struct {
	Field *LongName
	Value Expr
}

// NamedExpr is name = value.
type NamedExpr struct {
	Name  Name
	Value Expr
}
