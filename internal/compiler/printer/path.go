package printer

import (
	"slices"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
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

// homonyms records what each name has stood for in the text being printed.
type homonyms map[spelling]*meanings

// meanings are the things of one name that a text mentions.
type meanings struct {
	idents        []*types.Ident // the one in scope first
	libraryModule bool           // the text also mentions Stdlib's module of that name
}

func (m *meanings) add(id *types.Ident) {
	if !slices.Contains(m.idents, id) {
		m.idents = append(m.idents, id)
	}
}

// meaningsOf returns the meanings of a name, and whether the text is defining it.
func (p *Printer) meaningsOf(ns types.Namespace, name string) (all *meanings, beingDefined bool) {
	key := spelling{ns, name}
	if all := p.group[key]; all != nil {
		return all, true
	}
	if p.idents[key] == nil {
		p.idents[key] = &meanings{}
	}
	return p.idents[key], false
}

// numbered prints as t, or as t/2 if the finished text has several types t.
type numbered struct {
	id   *types.Ident
	name string // as it is spelt
	all  *meanings
}

func (n numbered) String() string {
	if len(n.all.idents) == 1 && !n.all.libraryModule {
		return n.name
	}
	return n.name + "/" + strconv.Itoa(slices.Index(n.all.idents, n.id)+1)
}

func (p *Printer) ident(ns types.Namespace, id *types.Ident) doc {
	if ns == types.Values || ns == types.Constructors {
		return id.Name
	}
	all, beingDefined := p.meaningsOf(ns, id.Name)
	if visible := p.visible(ns, id.Name); visible != nil && visible.Ident != nil && !beingDefined {
		all.add(visible.Ident)
	}
	all.add(id)
	return numbered{id, p.spell(id.Name), all}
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

// shown returns the name that users have for the unit at a path, if that is not the path's spelling.
func (p *Printer) shown(ns types.Namespace, path *types.Path) string {
	if show := p.env.Ctx().Shown; show != nil && ns == types.Modules {
		return show(path)
	}
	return ""
}

func (p *Printer) path(ns types.Namespace, path *types.Path) doc {
	p.env.Ctx().Budget.Spend(nodeSteps)
	path = p.env.Ctx().Original(path)
	if name := p.shown(ns, path); name != "" {
		return name
	}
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
	return []doc{p.path(types.Modules, path.Parent), ".", p.spell(path.Name)}
}

func isLibrary(path *types.Path) bool {
	return path != nil && path.Ident != nil && path.Ident.Unit && path.Ident.Name == libraryUnit
}

// libraryMember leaves out "Stdlib." unless the name alone means something else.
// Outside messages, a module keeps it only if the text mentions both, as in OCaml.
func (p *Printer) libraryMember(ns types.Namespace, name string) doc {
	others, beingDefined := p.meaningsOf(ns, name)
	if ns != types.Types && !p.brief {
		others.libraryModule = ns == types.Modules
		return redefined{name, others}
	}
	visible := p.visible(ns, name)
	if visible != nil && !isLibrary(visible.Parent) {
		return []doc{p.ident(types.Modules, p.env.Ctx().UnitIdent(libraryUnit)), ".", name}
	}
	if beingDefined {
		return redefined{name, others}
	}
	return name
}

// redefined is a member of Stdlib whose name the program may have taken. It keeps
// "Stdlib." if the finished text also mentions the program's definition.
type redefined struct {
	name   string
	others *meanings
}

func (r redefined) String() string {
	if len(r.others.idents) == 0 {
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

// Spelling writes a lower-case name, which in 5.3 may be a keyword made raw.
func Spelling(env *types.Env, name string) string {
	if env.Ctx().Edition != source.OCaml53 {
		return name
	}
	return syntax.Spelling(name)
}

func (p *Printer) spell(name string) string {
	p.env.Ctx().Budget.Spend(1)
	p.env.Ctx().Budget.SpendOnText(len(name))
	return Spelling(p.env, name)
}

// valueName is [ValueName] in the printer's edition.
func (p *Printer) valueName(name string) string {
	if syntax.IsOperator(name) {
		return ValueName(name)
	}
	return p.spell(name)
}
