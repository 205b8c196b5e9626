package types

import (
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file defines identifiers and paths. Each path remembers its extensions, so
// there is one Path for each spelling and == compares them.

// An Ident is one binding of a name. Compare identifiers with ==.
type Ident struct {
	Name    string
	Stamp   int         // unique in its Ctx, increasing with creation
	Span    source.Span // of the binder
	Scope   int         // a type may name it only at this level or deeper
	Unit    bool        // it names a compilation unit
	Builtin Builtin     // non-zero for predefined types and exceptions
	path    Path
}

// Path returns the path that consists of id alone.
func (id *Ident) Path() *Path {
	id.path.Ident = id
	return &id.path
}

// A Path is x (Ident), Parent.Name, or Parent(Arg). Compare paths with ==.
type Path struct {
	Ident  *Ident
	Parent *Path
	Name   string
	Arg    *Path

	size int // the dots and applications in it, if it is written out

	members map[string]*Path // the results of Dot
	applied map[*Path]*Path  // the results of Apply
}

// Dot returns p.name.
func (p *Path) Dot(name string) *Path {
	q := p.members[name]
	if q == nil {
		if p.members == nil {
			p.members = map[string]*Path{}
		}
		q = &Path{Parent: p, Name: name, size: p.size + 1}
		p.members[name] = q
	}
	return q
}

// Dotted returns the path of a member of p whose name may be qualified, as "M.t".
func (p *Path) Dotted(name string) *Path {
	for part := range strings.SplitSeq(name, ".") {
		p = p.Dot(part)
	}
	return p
}

// Apply returns p(arg).
func (p *Path) Apply(arg *Path) *Path {
	q := p.applied[arg]
	if q == nil {
		if p.applied == nil {
			p.applied = map[*Path]*Path{}
		}
		q = &Path{Parent: p, Arg: arg, size: min(p.size+arg.size+1, 2*maxPathSize)}
		p.applied[arg] = q
	}
	return q
}

// Head returns the leftmost identifier of p.
func (p *Path) Head() *Ident {
	for p.Ident == nil {
		p = p.Parent
	}
	return p.Ident
}

// Last returns the final name of p.
func (p *Path) Last() string {
	switch {
	case p.Ident != nil:
		return p.Ident.Name
	case p.Arg != nil:
		return p.Arg.Last()
	}
	return p.Name
}

// Scope returns the greatest scope of the identifiers in p.
func (p *Path) Scope() int {
	switch {
	case p.Ident != nil:
		return p.Ident.Scope
	case p.Arg != nil:
		return max(p.Parent.Scope(), p.Arg.Scope())
	}
	return p.Parent.Scope()
}

// Mentions reports whether an identifier of p satisfies f.
func (p *Path) Mentions(f func(*Ident) bool) bool {
	if p.Ident != nil {
		return f(p.Ident)
	}
	return p.Parent.Mentions(f) || p.Arg != nil && p.Arg.Mentions(f)
}

// HasApplication reports whether p goes through a functor application.
func (p *Path) HasApplication() bool {
	return p.Ident == nil && (p.Arg != nil || p.Parent.HasApplication())
}

// Builtin returns the predefined type or exception that p names, or zero.
func (p *Path) Builtin() Builtin {
	if p.Ident == nil {
		return 0
	}
	return p.Ident.Builtin
}

// String spells p in full.
func (p *Path) String() string {
	switch {
	case p.Ident != nil:
		return p.Ident.Name
	case p.Arg != nil:
		return p.Parent.String() + "(" + p.Arg.String() + ")"
	}
	return p.Parent.String() + "." + p.Name
}
