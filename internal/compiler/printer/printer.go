// Package printer writes types, declarations and signatures as OCaml's
// toplevel does, and explains why two types differ.
//
// Printing a type takes two passes. The first finds the nodes that need a name
// because they are shared rows or lie on a cycle; the second builds a
// layout.Doc and names variables in order of appearance. Both count the nodes
// that they visit and stop at a limit, since a small graph may stand for a huge
// tree. Printing changes no type.
package printer

import (
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
)

type doc = layout.Doc

const (
	// maxNodes is the size at which a type is cut, and maxMessageNodes the same in a message.
	maxNodes        = 200_000
	maxMessageNodes = 200
	// nodeSteps is the cost of looking at a node of a type, or of printing it.
	nodeSteps = 10

	// messageWidth leaves room for the "Error: " before a message.
	messageWidth = layout.Width - len("Error: ")
)

// A Printer prints in one environment. Type variables keep their names from one
// call of Type to the next, so a message uses one Printer for all its types.
type Printer struct {
	// Objective selects the spelling of the .oml dialect.
	Objective bool
	// Weak numbers the weak variables. A toplevel gives the same one to all its printers.
	Weak *WeakNames

	env    *types.Env
	vars   *variables
	idents homonyms
	// group has the names being defined. Their homonyms are numbered in order of
	// appearance, alike in the whole group.
	group homonyms

	defining *types.Path     // the type being declared, which may not abbreviate its own definition
	schemes  bool            // mark the variables that are not generalised
	brief    bool            // shorten long rows
	focus    map[string]bool // the methods and tags that a shortened row keeps
	budget   int

	moduleVars []moduleVariable
}

// New returns a printer for the names in scope in env.
func New(env *types.Env) *Printer {
	return &Printer{Weak: &WeakNames{}, env: env, vars: newVariables(), idents: homonyms{}}
}

// Type prints a type for a message.
func (p *Printer) Type(t *types.Type) string {
	p.schemes, p.brief = false, true
	p.survey(t)
	return p.render(p.whole(t), messageWidth)
}

// Scheme prints a type in full, with fresh names and with weak variables marked.
func (p *Printer) Scheme(t *types.Type) string { return p.render(p.SchemeDoc(t), layout.Width) }

// SchemeDoc is Scheme, to be laid out within a larger document.
func (p *Printer) SchemeDoc(t *types.Type) layout.Doc {
	p.restart(true)
	p.survey(t)
	return p.whole(t)
}

// Path prints the name of a type, a module, a module type, a class or a value.
func (p *Printer) Path(path *types.Path) string {
	for _, ns := range []types.Namespace{types.Types, types.Modules, types.ModuleTypes, types.Constructors} {
		if p.env.Find(ns, path) != nil {
			return p.PathIn(ns, path)
		}
	}
	return p.PathIn(types.Values, path)
}

// PathIn is Path in a known namespace.
func (p *Printer) PathIn(ns types.Namespace, path *types.Path) string {
	return p.render(p.path(ns, path), layout.Width)
}

// ModuleType prints a module type for a message.
func (p *Printer) ModuleType(mt types.ModuleType) string {
	return abridge(p.render(p.moduleType(mt), messageWidth))
}

// ClassType prints a class type for a message.
func (p *Printer) ClassType(ct types.ClassType) string {
	p.schemes, p.brief = false, false
	p.surveyClass(ct, nil)
	return abridge(p.render(p.classType(ct, classHead{}), messageWidth))
}

// Item prints one component of a signature for a message.
func (p *Printer) Item(item types.Item) string {
	if item.Rec == types.RecNext {
		item.Rec = types.RecFirst
	}
	item.Implied = false
	return abridge(p.render(p.Entries([]types.Item{item})[0].Doc, messageWidth))
}

// Signature prints the components of a signature, each ending a line.
func (p *Printer) Signature(sig *types.Signature) string {
	return p.render(layout.Lines(p.items(sig.Items)), layout.Width) + "\n"
}

func (p *Printer) is53() bool { return p.env.Ctx().Edition == source.OCaml53 }

// restart forgets the names of variables.
func (p *Printer) restart(schemes bool) {
	p.vars = newVariables()
	p.schemes, p.brief = schemes, false
	for _, v := range p.moduleVars {
		p.vars.assign(v.node, v.name)
	}
}

// refill gives the next type its limit of nodes.
func (p *Printer) refill() {
	p.budget = maxNodes
	if p.brief {
		p.budget = maxMessageNodes
	}
}

// spend counts a node, and reports whether the limit allows it.
func (p *Printer) spend() bool {
	p.env.Ctx().Budget.Spend(nodeSteps)
	p.budget--
	return p.budget >= 0
}

// abridge keeps the first lines of a long text.
func abridge(text string) string {
	const maxLines = 24
	for i, lines := 0, 0; i < len(text); i++ {
		if text[i] == '\n' {
			lines++
			if lines == maxLines {
				return text[:i] + "\n  ..."
			}
		}
	}
	return text
}

// errorAt makes a diagnostic of sentences, each starting a line.
func (p *Printer) errorAt(span source.Span, sentences []doc) *source.Diagnostic {
	return source.Errorf(span, "%s", p.render(layout.Lines(layout.Join(sentences, layout.Space())), messageWidth))
}

// render is layout.Render, charged to the budget.
func (p *Printer) render(d doc, width int) string {
	const pieceSteps = 3
	budget := p.env.Ctx().Budget
	return layout.RenderCounting(d, width, func() { budget.Spend(pieceSteps) })
}
