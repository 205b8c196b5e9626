package prot

import (
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/ir"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file defines the syntax tree. The fields marked "checked" are set by the checker.

type token = dialect.Token

// An expr is a pointer to one of the types that embed node.
type expr interface{ span() source.Span }

type node struct{ at source.Span }

func (n node) span() source.Span { return n.at }

// A binder introduces a variable.
type binder struct {
	name token
	kind kind // checked
	// predefined is the value of a function that the program does not define.
	predefined ir.Expr
}

// isNamed tells a variable from the patterns () and _.
func (b *binder) isNamed() bool { return b.name.Kind == dialect.Name && b.name.Text != "_" }

// A binding is what follows "let". Its parameters have become a function.
type binding struct {
	node
	*binder
	recursive bool
	value     expr
}

// A method is ς(self) body.
type method struct {
	node
	label  token
	self   *binder
	body   expr
	result kind // checked
}

type (
	literal struct {
		node
		word token
	}
	variable struct {
		node
		name   token
		binder *binder // checked
	}
	local struct {
		node
		binding *binding
		body    expr
	}
	function struct {
		node
		params []*binder
		body   expr
		result kind // checked
	}
	application struct {
		node
		function expr
		args     []expr
	}
	conditional struct {
		node
		condition, then, otherwise expr
	}
	sequence struct {
		node
		steps []expr
	}
	operation struct {
		node
		operator    string
		left, right expr
		operands    *types.Type // checked
	}
	// coercion is (value : from :> to).
	coercion struct {
		node
		value    expr
		from, to *typeExpr
	}
	// publicSend is receiver#label.
	publicSend struct {
		node
		receiver expr
		label    token
	}
	// internalSend is receiver.label.
	internalSend struct {
		node
		receiver expr
		label    token
		owner    *method // checked: the receiver is a copy of its self
	}
	// update is target.label <- method. The checker sets one of its last two fields.
	update struct {
		node
		target expr
		method *method
		owner  *method // if the target is a copy of that method's self
		layer  *layer  // if the target is a prototype
	}
	// composition makes a prototype or a class, by steps from an empty one.
	composition struct {
		node
		form  form
		steps []step
		layer *layer // checked
	}
	// creation is new {labels} template.
	creation struct {
		node
		hasLabels bool
		labels    []token
		template  expr
		layer     *layer // checked: its public set is that of the instance
	}
)

// A form says what a composition makes, and what it inherits from.
type form uint8

const (
	prototypeForm form = iota
	classForm
	eitherForm // that of its only parent
)

// A step is one operation of a composition.
type step struct {
	action action
	label  token
	source token   // of copying
	parent expr    // of inheriting
	method *method // of defining and of introducing
}

type action uint8

const (
	inheriting  action = iota // Fusion, Classe-Héritage
	adding                    // Ajout, Classe-Ajout
	defining                  // Définition
	introducing               // adding if the label is new, and then defining: Classe-Définition
	copying                   // Copie, Classe-Renommage
	hiding                    // Masque
	forgetting                // Oubli
	publishing                // Classe-Publique
)

// A typeExpr is a written type.
type typeExpr struct {
	node
	shape  typeShape
	name   token       // of a base type, a variable or an alias
	parts  []*typeExpr // an arrow's two sides, an object's methods, or what is aliased
	labels []token     // of an object
	isOpen bool        // of an object
}

type typeShape uint8

const (
	baseShape typeShape = iota
	variableShape
	arrowShape
	objectShape
	aliasShape
)
