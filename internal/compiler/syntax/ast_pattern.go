package syntax

// Pattern is a pattern.
type Pattern interface {
	Any
	isPattern()
}

type (
	// PatAny is _.
	PatAny struct{ Node }

	// PatVar is a variable.
	PatVar struct {
		Node
		Name string
	}

	// PatAlias is pattern as name.
	PatAlias struct {
		Node
		Pattern Pattern
		Name    Name
	}

	// PatConstant is a literal.
	PatConstant struct {
		Node
		Value Constant
	}

	// PatRange is low..high. The checker accepts characters only.
	PatRange struct {
		Node
		Low, High Constant
	}

	// PatTuple has two or more elements.
	PatTuple struct {
		Node
		Elems []Pattern
	}

	// PatConstruct is C, C arg or C (type a b) arg. See ExprConstruct.
	PatConstruct struct {
		Node
		Name         *LongName
		Existentials []Name
		Arg          Pattern // may be nil
	}

	// PatList is [a; b; ...] with one element or more. See ExprList.
	PatList struct {
		Node
		Elems []Pattern
	}

	// PatArray is [|a; b; ...|].
	PatArray struct {
		Node
		Elems []Pattern
	}

	// PatVariant is `Tag or `Tag arg.
	PatVariant struct {
		Node
		Tag string
		Arg Pattern // may be nil
	}

	// PatSum is [: Constructor arg :] in .oml. Arg is a variable or _.
	PatSum struct {
		Node
		Constructor Name
		Arg         Pattern
	}

	// PatRecord is {fields}, puns expanded, or {fields; _} if Open.
	PatRecord struct {
		Node
		Fields []FieldPattern
		Open   bool
	}

	// PatOr is left | right. It associates to the left.
	PatOr struct {
		Node
		Left, Right Pattern
	}

	// PatConstraint is (pattern : type).
	PatConstraint struct {
		Node
		Pattern Pattern
		Type    Type
	}

	// PatType is #t, the tags of a polymorphic variant type.
	PatType struct {
		Node
		Name *LongName
	}

	// PatLazy is lazy pattern.
	PatLazy struct {
		Node
		Pattern Pattern
	}

	// PatUnpack is (module M); the name may be "_". "(module M : S)" is a
	// PatConstraint around it, with a TypePackage.
	PatUnpack struct {
		Node
		Name Name
	}

	// PatException is exception pattern.
	PatException struct {
		Node
		Pattern Pattern
	}

	// PatEffect is effect pattern, continuation.
	PatEffect struct {
		Node
		Pattern, Continuation Pattern
	}

	// PatOpen is M.(pattern).
	PatOpen struct {
		Node
		Module  *LongName
		Pattern Pattern
	}
)

// FieldPattern is field = pattern in a record pattern.
type FieldPattern struct {
	Field   *LongName
	Pattern Pattern
}
