package printer

import (
	"slices"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file prints paths. Where a text mentions several things of one name, they are
// numbered, as in t/1 and t/2; the numbers are known only once the text is finished.

const (
	libraryUnit   = "Stdlib"
	libraryPrefix = libraryUnit + "__"
)

type spelling struct {
	ns   types.Namespace
	name string
}

// homonyms lists, for each name, the identifiers that it has stood for in the
// text being printed, the one in scope first.
type homonyms map[spelling]*[]*types.Ident

// numbered prints as t, or as t/2 if the finished text has several types t.
type numbered struct {
	id  *types.Ident
	all *[]*types.Ident
}

func (n numbered) String() string {
	if len(*n.all) == 1 {
		return n.id.Name
	}
	return n.id.Name + "/" + strconv.Itoa(slices.Index(*n.all, n.id)+1)
}

func (p *Printer) ident(ns types.Namespace, id *types.Ident) doc {
	if ns == types.Values || ns == types.Constructors {
		return id.Name
	}
	key := spelling{ns, id.Name}
	all, beingDefined := p.group[key]
	if !beingDefined {
		all = p.idents[key]
	}
	if all == nil {
		all = new([]*types.Ident)
		p.idents[key] = all
	}
	add := func(id *types.Ident) {
		if !slices.Contains(*all, id) {
			*all = append(*all, id)
		}
	}
	if visible := p.visible(ns, id.Name); visible != nil && visible.Ident != nil && !beingDefined {
		add(visible.Ident)
	}
	add(id)
	return numbered{id, all}
}

// visible returns what a name stands for, or nil, without loading a unit for it.
func (p *Printer) visible(ns types.Namespace, name string) *types.Path {
	ctx := p.env.Ctx()
	load := ctx.Load
	ctx.Load = nil
	path, _ := p.env.Lookup(ns, name)
	ctx.Load = load
	return path
}

func (p *Printer) path(ns types.Namespace, path *types.Path) doc {
	switch {
	case path.Arg != nil:
		return []doc{p.path(types.Modules, path.Parent), "(", p.path(types.Modules, path.Arg), ")"}
	case path.Ident != nil:
		if name, ok := strings.CutPrefix(path.Ident.Name, libraryPrefix); ok && path.Ident.Unit {
			return p.libraryMember(types.Modules, name)
		}
		return p.ident(ns, path.Ident)
	case isLibrary(path.Parent):
		return p.libraryMember(ns, path.Name)
	}
	return []doc{p.path(types.Modules, path.Parent), ".", path.Name}
}

func isLibrary(path *types.Path) bool {
	return path != nil && path.Ident != nil && path.Ident.Unit && path.Ident.Name == libraryUnit
}

// libraryMember leaves out "Stdlib." unless the name alone means something else.
// Outside messages, that is checked only for a type, as in OCaml.
func (p *Printer) libraryMember(ns types.Namespace, name string) doc {
	if ns != types.Types && !p.brief {
		return name
	}
	visible := p.visible(ns, name)
	if visible != nil && !isLibrary(visible.Parent) {
		return []doc{p.ident(types.Modules, p.env.Ctx().UnitIdent(libraryUnit)), ".", name}
	}
	if own, beingDefined := p.group[spelling{ns, name}]; beingDefined {
		return redefined{name, own}
	}
	return name
}

// redefined is a member of Stdlib within a definition of the same name. It keeps
// "Stdlib." if the finished text also mentions the new definition.
type redefined struct {
	name string
	own  *[]*types.Ident
}

func (r redefined) String() string {
	if len(*r.own) == 0 {
		return r.name
	}
	return libraryUnit + "." + r.name
}

// ValueName puts an operator's name in parentheses.
func ValueName(name string) string {
	if syntax.IsOperator(name) {
		return "( " + name + " )"
	}
	return name
}
