// Package typed is the tree that the type checker produces. Every name in it is
// resolved and every choice that depends on types is made, so lowering never
// infers anything.
//
// Type annotations, coercions and (type a) binders leave no node. A type in the
// tree may be an abbreviation, or a variable that was solved later: read it
// through the Env beside it.
package typed

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// Expr is an expression with its type and the scope that it was checked in.
type Expr struct {
	Desc ExprDesc
	Span source.Span
	Type *types.Type
	Env  *types.Env
}

// ExprDesc is one form of expression: a pointer to a struct of this package.
type ExprDesc interface{ expr() }

type (
	// Var is a value's name. Decl tells whether it is a primitive.
	Var struct {
		Path *types.Path
		Decl *types.Value
	}

	// Constant is a literal. A format is a string constant.
	Constant struct{ Value syntax.Constant }

	// Let is let [rec] bindings in body.
	Let struct {
		Rec      bool
		Bindings []*Binding
		Body     *Expr
	}

	// Function takes one argument, and several parameters nest. With a
	// Default, the argument is an option and the one case matches its contents,
	// or else the default, which is evaluated only once the directly nested
	// functions have their arguments too.
	Function struct {
		Label      types.Label
		Default    *Expr // may be nil
		Cases      []*Case
		Exhaustive bool
		// Failure is the place that Match_failure names. If it is zero, that is the function's span.
		Failure source.Span
		// Continues tells that the next Function was written as part of this one, as in
		// "fun x y" or "fun x -> function". It is the body of the one case, perhaps inside the
		// LetModule of a pattern (module M). Such a run of parameters is the syntactic arity.
		Continues bool
		// TailModCons is [@tail_mod_cons], on the function or on the let that binds it. Only
		// the first of nested functions has it.
		TailModCons bool
	}

	// Apply is an application. Args follow the function's parameters, and an
	// optional one is already an option. A nil argument is omitted: the result
	// is a function of the omitted ones, in order.
	Apply struct {
		Func *Expr
		Args []Argument
		Tail TailAttribute
	}

	// Match is match subject with cases. A case whose or-pattern has both value
	// and exception alternatives is in both lists, with the same Guard and Body.
	Match struct {
		Subject    *Expr
		Cases      []*Case
		Handlers   []*Case // the exception cases
		Effects    []*EffectCase
		Exhaustive bool // of Cases
	}

	// Try is try body with handlers.
	Try struct {
		Body     *Expr
		Handlers []*Case
		Effects  []*EffectCase
	}

	// Tuple has two or more elements.
	Tuple struct{ Elems []*Expr }

	// Construct applies a constructor to as many arguments as its arity. For an
	// inline record, the one argument is a Record or a Var that is the value itself.
	Construct struct {
		Constructor *types.Constructor
		Args        []*Expr
	}

	// List is [a; b; ...], of the predefined list type's representation, with
	// one element or more.
	List struct{ Elems []*Expr }

	// Array is [|a; b; ...|].
	Array struct{ Elems []*Expr }

	// Variant is `Tag or `Tag arg.
	Variant struct {
		Tag string
		Arg *Expr // may be nil
	}

	// Record builds a record. Fields has every field, in declaration order.
	Record struct {
		From   *Expr // may be nil
		Fields []RecordField
	}

	// GetField is record.field.
	GetField struct {
		Record *Expr
		Field  *types.RecordField
	}

	// SetField is record.field <- value.
	SetField struct {
		Record *Expr
		Field  *types.RecordField
		Value  *Expr
	}

	// If is a conditional.
	If struct {
		Cond, Then *Expr
		Else       *Expr // may be nil
	}

	// Sequence is a; b; ... with two expressions or more.
	Sequence struct{ Exprs []*Expr }

	// While is while cond do body done.
	While struct{ Cond, Body *Expr }

	// For is for index = from (to|downto) limit do body done.
	For struct {
		Index       *types.Ident
		From, Limit *Expr
		Down        bool
		Body        *Expr
	}

	// Assert is assert cond.
	Assert struct {
		Cond    *Expr
		Failure source.Span // the place that Assert_failure names
		Skipped bool        // Cond is not evaluated
	}

	// Lazy is lazy body.
	Lazy struct{ Body *Expr }

	// LetModule is let module M = module in body. A pattern (module M) also
	// becomes a variable, and one of these around its scope.
	LetModule struct {
		Binding *ModuleBinding
		Body    *Expr
	}

	// LetException is let exception C in body.
	LetException struct {
		Extension *Extension
		Body      *Expr
	}

	// LetOpen is let open M in body, or M.(body).
	LetOpen struct {
		Open *Open
		Body *Expr
	}

	// Pack is (module M).
	Pack struct{ Module *ModuleExpr }

	// ExtensionSlot is [%extension_constructor C].
	ExtensionSlot struct{ Constructor *types.Constructor }

	// Unreachable is the body of a refutation case.
	Unreachable struct{}
)

// Next returns the function that continues f, or nil.
func (f *Function) Next() *Function {
	if !f.Continues {
		return nil
	}
	body := f.Cases[0].Body
	for {
		unpacking, ok := body.Desc.(*LetModule)
		if !ok {
			return body.Desc.(*Function)
		}
		body = unpacking.Body
	}
}

// Binding is pattern = expr. In a let rec the pattern is a VarPattern.
type Binding struct {
	Pattern    *Pattern
	Expr       *Expr
	Exhaustive bool
	Span       source.Span
}

// Case is pattern [when guard] -> body.
type Case struct {
	Pattern *Pattern
	Guard   *Expr // may be nil
	Body    *Expr
}

// EffectCase is effect pattern, continuation [when guard] -> body. Only the body sees the
// continuation, which is a variable or _.
type EffectCase struct {
	Case
	Continuation *Pattern
}

// TailAttribute is what the source says of a call, as in (f [@tailcall]) x.
type TailAttribute uint8

// The attributes.
const (
	TailUnstated TailAttribute = iota
	TailCall                   // [@tailcall] or [@tailcall true]
	NotTailCall                // [@tailcall false]
)

// Argument is what an application passes for one parameter.
type Argument struct {
	Label types.Label
	Value *Expr // nil if omitted
}

// RecordField is a field of a new record.
type RecordField struct {
	Field *types.RecordField
	Value *Expr // nil if it is copied from the old record
}

func (*Var) expr()           {}
func (*Constant) expr()      {}
func (*Let) expr()           {}
func (*Function) expr()      {}
func (*Apply) expr()         {}
func (*Match) expr()         {}
func (*Try) expr()           {}
func (*Tuple) expr()         {}
func (*Construct) expr()     {}
func (*List) expr()          {}
func (*Array) expr()         {}
func (*Variant) expr()       {}
func (*Record) expr()        {}
func (*GetField) expr()      {}
func (*SetField) expr()      {}
func (*If) expr()            {}
func (*Sequence) expr()      {}
func (*While) expr()         {}
func (*For) expr()           {}
func (*Assert) expr()        {}
func (*Lazy) expr()          {}
func (*LetModule) expr()     {}
func (*LetException) expr()  {}
func (*LetOpen) expr()       {}
func (*Pack) expr()          {}
func (*ExtensionSlot) expr() {}
func (*Unreachable) expr()   {}

// ConstantType returns the type of a literal that is not a format.
func ConstantType(k syntax.Constant) types.Builtin {
	return [...]types.Builtin{
		syntax.IntConstant: types.Int, syntax.Int32Constant: types.Int32, syntax.Int64Constant: types.Int64,
		syntax.NativeintConstant: types.Nativeint, syntax.FloatConstant: types.Float,
		syntax.CharConstant: types.Char, syntax.StringConstant: types.String,
	}[k.Kind]
}
