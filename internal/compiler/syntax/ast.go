// Package syntax is the lexer, the parser and the syntax tree for OCaml 4.13 and 5.3,
// and for the .oml dialect.
//
// Every node is a pointer to a struct that embeds Node. Parentheses and
// begin...end leave no node; they widen the span of what they enclose. Sugar
// that has no typing rule of its own is expanded by the parser, and the comment
// on a node lists the forms that become it. A tree is never changed after
// parsing, and an expansion may share a subtree between two places.
//
// The parser bounds the depth of the tree (see MaxNesting and MaxChain), so
// later phases may recurse on it.
package syntax

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// Node is the part that all nodes share.
type Node struct {
	Span  source.Span
	Attrs []*Attribute
}

// Pos returns the node's span.
func (n *Node) Pos() source.Span { return n.Span }

// Base returns the shared part of a node.
func (n *Node) Base() *Node { return n }

// Attr returns the first attribute called name or "ocaml."+name, or nil.
func (n *Node) Attr(name string) *Attribute {
	for _, attr := range n.Attrs {
		if attr.Is(name) {
			return attr
		}
	}
	return nil
}

// Any is any node.
type Any interface {
	Pos() source.Span
	Base() *Node
}

// Name is an unqualified name. An operator's name has no parentheses, and a
// type variable's or a variant tag's no quote. The Text of an absent optional
// name is "".
type Name struct {
	Text string
	Span source.Span
}

// LongName is a name that may be qualified:
//
//	x       Name
//	M.x     Qualifier and Name
//	F(X)    Qualifier (the functor) and Arg; Name is ""
type LongName struct {
	Qualifier *LongName
	Name      string
	Arg       *LongName
	Span      source.Span
}

// IsSimple reports whether the name is unqualified.
func (n *LongName) IsSimple() bool { return n.Qualifier == nil }

func (n *LongName) String() string {
	switch {
	case n.Qualifier == nil:
		return n.Name
	case n.Arg != nil:
		return n.Qualifier.String() + "(" + n.Arg.String() + ")"
	}
	return n.Qualifier.String() + "." + n.Name
}

// LabelKind tells how an argument is passed.
type LabelKind uint8

// The kinds of label.
const (
	Positional LabelKind = iota
	Labelled             // ~name
	Optional             // ?name
)

// Label is the label of a parameter or an argument. The zero Label is positional.
type Label struct {
	Kind LabelKind
	Name string
}

func (l Label) String() string {
	switch l.Kind {
	case Labelled:
		return "~" + l.Name
	case Optional:
		return "?" + l.Name
	}
	return ""
}

// ConstantKind is the lexical class of a literal.
type ConstantKind uint8

// The kinds of literal.
const (
	IntConstant ConstantKind = iota
	Int32Constant
	Int64Constant
	NativeintConstant
	FloatConstant
	CharConstant
	StringConstant
)

// Constant is a literal, sign included. The parser has checked its range.
type Constant struct {
	Kind  ConstantKind
	Int   int64 // the four integer kinds, wrapped to their width, and characters
	Float float64
	Text  string // a string's bytes; a number as it was written
}

// Attribute is [@name payload], with any number of @.
type Attribute struct {
	Span    source.Span
	Name    string // dots included
	Payload Payload
}

// Is reports whether the attribute is called name or "ocaml."+name.
func (a *Attribute) Is(name string) bool { return strings.TrimPrefix(a.Name, "ocaml.") == name }

// Payload is the contents of an attribute or an extension. At most one of
// Structure, Signature, Type and Pattern is set.
type Payload struct {
	Structure []StructureItem
	Signature []SignatureItem
	Type      Type
	Pattern   Pattern
	Guard     Expr // with Pattern
}

// Expr returns the payload if it is one expression, or nil.
func (p Payload) Expr() Expr {
	if len(p.Structure) == 1 {
		if item, ok := p.Structure[0].(*ItemEval); ok {
			return item.Expr
		}
	}
	return nil
}

// Text returns the payload if it is one string literal.
func (p Payload) Text() (string, bool) {
	if e, ok := p.Expr().(*ExprConstant); ok && e.Value.Kind == StringConstant {
		return e.Value.Text, true
	}
	return "", false
}

// Extension is [%name payload], [%%name payload] or a keyword%name form. It may
// stand for a node of any category.
type Extension struct {
	Node
	Name    string
	Payload Payload
}

// FloatingAttribute is [@@@name payload] among items or members.
type FloatingAttribute struct {
	Node
	Attribute *Attribute
}

// Phrase is what the toplevel reads up to ";;": items or a directive.
type Phrase struct {
	Span      source.Span
	Items     []StructureItem
	Directive *Directive
}

// Directive is #name with at most one argument.
type Directive struct {
	Name     Name
	Constant *Constant
	Path     *LongName // also true and false
}
