package printer

import (
	"strconv"

	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file is the first pass over a type, and names its variables.

// WeakNames numbers weak variables in order of first printing. The zero value is ready.
type WeakNames struct {
	names map[*types.Type]string
}

func (w *WeakNames) add(v *types.Type) string {
	if w.names == nil {
		w.names = map[*types.Type]string{}
	}
	w.names[v] = "weak" + strconv.Itoa(len(w.names)+1)
	return w.names[v]
}

// variables is what is known of the nodes of the types in one text. A node is
// identified by its types.Proxy.
type variables struct {
	names    map[*types.Type]string
	taken    map[string]bool // the values of names
	written  map[string]bool // names that the user gave, which fresh ones avoid
	counter  int
	openRows map[*types.Type]bool // those met so far
	aliased  map[*types.Type]bool // need "as 'a"
	unshown  map[*types.Type]bool // named by a quantifier; a row among them is yet to be spelt out
	onPath   map[*types.Type]bool // the ancestors of the node being surveyed
}

func newVariables() *variables {
	return &variables{
		names: map[*types.Type]string{}, taken: map[string]bool{}, written: map[string]bool{},
		openRows: map[*types.Type]bool{}, aliased: map[*types.Type]bool{},
		unshown: map[*types.Type]bool{}, onPath: map[*types.Type]bool{},
	}
}

func writtenName(t *types.Type) string {
	switch d := t.Desc().(type) {
	case *types.Var:
		return d.Name
	case *types.Univar:
		return d.Name
	}
	return ""
}

// name returns the name of a node, without its quote, and gives it one if needed.
func (p *Printer) name(node *types.Type, weak bool) string {
	v := p.vars
	if name, ok := v.names[node]; ok {
		return name
	}
	if name, ok := p.Weak.names[node]; ok {
		if p.is53() {
			v.names[node] = name // so that a weak row is spelt out once
		}
		return name
	}
	name := writtenName(node)
	switch {
	case name == "_":
		return name
	case name != "":
		for i, base := 0, name; v.taken[name]; i++ {
			name = base + strconv.Itoa(i)
		}
	case weak:
		name = p.Weak.add(node)
	default:
		name = v.fresh()
	}
	v.assign(node, name)
	return name
}

func (v *variables) assign(node *types.Type, name string) {
	v.names[node] = name
	v.taken[name] = true
}

// fresh returns the next free name of a, ..., z, a1, ...
func (v *variables) fresh() string {
	const letters = 26
	for {
		name := string(rune('a' + v.counter%letters))
		if v.counter >= letters {
			name += strconv.Itoa(v.counter / letters)
		}
		v.counter++
		if !v.taken[name] && !v.written[name] {
			return name
		}
	}
}

// release ends the scope of quantified variables.
func (v *variables) release(bound []*types.Type) {
	for _, node := range bound {
		delete(v.taken, v.names[node.Repr()])
		delete(v.names, node.Repr())
		delete(v.unshown, node.Repr())
	}
}

func (p *Printer) isWeak(t *types.Type) bool { return p.schemes && t.IsVar() && !t.IsGeneric() }

func (p *Printer) variable(node *types.Type, weak bool) string {
	name := p.name(node, weak)
	switch {
	case name == "_":
		return name
	case weak:
		return "'_" + name
	case len(name) > 1 && name[1] == '\'':
		return "' " + name // or it would read as a character
	}
	return "'" + p.spell(name)
}

func canBeAliased(t *types.Type) bool {
	switch t.Desc().(type) {
	case *types.Var, *types.Univar, *types.Poly:
		return false
	}
	return true
}

// survey is the first pass over a type.
func (p *Printer) survey(t *types.Type) {
	p.refill()
	p.visit(t)
}

func (p *Printer) visit(t *types.Type) {
	if !p.spend() {
		return
	}
	v, node := p.vars, types.Proxy(t)
	if name := writtenName(t); name != "" {
		v.written[name] = true
	}
	if !canBeAliased(t) {
		if poly, ok := t.Desc().(*types.Poly); ok {
			for _, bound := range poly.Vars {
				v.aliased[bound.Repr()] = true
				// An instance of a polytype shares the variables of the quantifiers inside it,
				// so a row that was met under another quantifier is to be surveyed again.
				delete(v.openRows, bound.Repr())
			}
			p.visit(poly.Body)
		}
		return
	}
	if v.onPath[node] || v.openRows[node] {
		v.aliased[node] = true
		return
	}
	if node != t.Repr() {
		v.openRows[node] = true
		v.aliased[node] = v.aliased[node] || p.is53() && p.isWeak(node)
	}
	v.onPath[node] = true
	p.eachShown(t, p.visit)
	delete(v.onPath, node)
}

// eachShown calls f on the children of t that printing shows.
func (p *Printer) eachShown(t *types.Type, f func(*types.Type)) {
	var children []*types.Type
	switch d := t.Desc().(type) {
	case *types.Object:
		if name := className(d); name != nil {
			children = name.Args[1:]
			break
		}
		fields, _ := p.shownMethods(t)
		for _, field := range fields {
			f(field.Type)
		}
		if end := types.RowEnd(t); writtenName(end) != "" {
			p.vars.written[writtenName(end)] = true
		}
	case *types.Variant:
		row := d.Row()
		if p.showsName(row) {
			children = row.Name.Args
			break
		}
		tags, _ := p.shownTags(row)
		for _, tag := range tags {
			children = append(children, tag.State.Args...)
		}
	default:
		p.env.Ctx().EachChild(t, f)
	}
	for _, child := range children {
		f(child)
	}
}
