package views

import (
	"cmp"
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
)

// A typePrinter names each bound variable after its depth. Free variables and views keep
// their names, but when two have the same, the later ones get a number, as in 'a/2.
type typePrinter struct {
	typer
	strings.Builder
	bound []*variable
	taken int // names left to the free variables
	// namesakes lists the free variables or the views that have each name, in order of appearance.
	namesakes map[string][]any
	// ambiguous is the first name that needed a number.
	ambiguous string
	// binders are the views of the enclosing existential types.
	binders []*view
}

func (t typer) newTypePrinter(kinds ...kind) *typePrinter {
	p := &typePrinter{typer: t, namesakes: map[string][]any{}}
	for _, k := range kinds {
		for _, v := range k.free() {
			if len(v.name) == 2 && v.name[1] >= 'a' && v.name[1] <= 'z' {
				p.taken = max(p.taken, int(v.name[1]-'a')+1)
			}
		}
	}
	return p
}

func (p *typePrinter) text(k kind) string {
	p.Reset()
	p.print(k, false)
	return p.String()
}

func (t typer) show(k kind) string { return t.newTypePrinter(k).text(k) }

// signatureText is show for check -i, which gives each view the name that it has in the source.
func (t typer) signatureText(k kind) string {
	p := t.newTypePrinter(k)
	p.namesakes = nil
	return p.text(k)
}

// showBoth words two types for one message. The note is empty, or a line break and a sentence
// on the things that share a name.
func (t typer) showBoth(a, b kind) (first, second, note string) {
	p := t.newTypePrinter(a, b)
	first = p.text(a)
	second = p.text(b)
	switch name := p.ambiguous; {
	case strings.HasPrefix(name, "'"):
		note = fmt.Sprintf("\nHere %s and %[1]s/2 are the types of self of different methods.\n"+
			"A method may later run in another object than the one that it was put in.", name)
	case name != "":
		note = fmt.Sprintf("\nHere %s and %[1]s/2 are different views with the same name.", name)
	}
	return first, second, note
}

func (p *typePrinter) print(k kind, leftOfArrow bool) {
	p.build(0)
	switch k.(type) {
	case *arrow, *existential:
		if leftOfArrow {
			p.WriteByte('(')
			defer p.WriteByte(')')
		}
	}
	switch k := k.(type) {
	case base:
		p.WriteString(string(k))
	case *variable:
		p.WriteString(p.nameOf(k))
	case *arrow:
		p.print(k.param, true)
		p.WriteString(" -> ")
		p.print(k.result, false)
	case *existential:
		p.existential(k)
	case *object:
		p.object("Obj", k, false)
	case prototype:
		p.object("Proto", k.object, true)
	}
}

// existential adds primes to the name of the bound view until it hides no other.
func (p *typePrinter) existential(e *existential) {
	used := map[string]bool{}
	p.eachView(e, func(v *view) { used[v.name] = true })
	renamed := &view{name: e.bound.name, number: e.bound.number}
	for used[renamed.name] {
		renamed.name += "'"
	}
	p.binders = append(p.binders, renamed)
	p.WriteString("exists " + renamed.name + ". ")
	p.print(e.reveal(p.typer, renamed), false)
	p.binders = p.binders[:len(p.binders)-1]
}

func (p *typePrinter) object(keyword string, o *object, marksAbstract bool) {
	p.bound = append(p.bound, o.self)
	p.WriteString(keyword + "(" + p.nameOf(o.self) + ")[")
	for i, m := range o.list {
		if i > 0 {
			p.WriteString("; ")
		}
		if marksAbstract && m.abstract {
			p.WriteString("abstract ")
		}
		p.budget.SpendOnText(len(m.name))
		p.WriteString(m.name + " : ")
		p.print(m.kind, false)
	}
	separator := " | "
	for _, v := range o.views {
		p.budget.SpendOnText(len(v.name) + len(p.binders))
		p.WriteString(separator + p.nameOfView(v))
		separator = ", "
	}
	p.WriteByte(']')
	p.bound = p.bound[:len(p.bound)-1]
}

func (p *typePrinter) nameOf(v *variable) string {
	const letters = 26
	for depth, bound := range slices.Backward(p.bound) {
		if bound != v {
			continue
		}
		n := depth + p.taken
		if n < letters {
			return fmt.Sprintf("'%c", 'a'+n)
		}
		return fmt.Sprintf("'%c%d", 'a'+n%letters, n/letters)
	}
	return p.distinguish(cmp.Or(v.name, "'self"), v)
}

func (p *typePrinter) nameOfView(v *view) string {
	if slices.Contains(p.binders, v) {
		return v.name
	}
	return p.distinguish(v.name, v)
}

// distinguish returns the name of a free variable or a view, with a number if it is not the first of that name.
func (p *typePrinter) distinguish(name string, thing any) string {
	if p.namesakes == nil {
		return name
	}
	if !slices.Contains(p.namesakes[name], thing) {
		p.namesakes[name] = append(p.namesakes[name], thing)
	}
	rank := slices.Index(p.namesakes[name], thing)
	if rank == 0 {
		return name
	}
	p.ambiguous = cmp.Or(p.ambiguous, name)
	return fmt.Sprintf("%s/%d", name, rank+1)
}

// noteOf says how a debugger prints the values of a type.
func noteOf(k kind) dialect.Note {
	name, _ := k.(base)
	return dialect.Note{Words: dialect.WordsOf(string(name))}
}
