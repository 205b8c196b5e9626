package typing

import (
	"maps"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file keeps the named type variables of annotations. In
//
//	let f (x : 'a) (y : 'a) = x + y
//
// 'a is not quantified: it is one unknown type, throughout the item.

// typeVars are the type variables that the annotations of one item have named.
// They have the item's level, so that no inner let generalises them.
type typeVars struct {
	named map[string]*types.Type
	level int               // of new variables
	sorts map[string]string // in .oml, whether each is a type, a presence or a row
}

// resetTypeVars starts an item, before the level is raised for it.
func (c *Checker) resetTypeVars() { c.typeVars = typeVars{level: c.ctx.Level + 1} }

// saveTypeVars makes the variables named from now on local, until restore is called.
func (c *Checker) saveTypeVars() (restore func()) {
	saved := c.typeVars
	c.typeVars = typeVars{maps.Clone(saved.named), c.ctx.Level, maps.Clone(saved.sorts)}
	return func() { c.typeVars = saved }
}

// nameTypeVar returns a new variable of the item, known from now on by that name.
func (c *Checker) nameTypeVar(name string) *types.Type {
	if c.typeVars.named == nil {
		c.typeVars.named = map[string]*types.Type{}
	}
	v := types.NewAt(c.typeVars.level, &types.Var{Name: c.printedName(name)})
	c.typeVars.named[name] = v
	return v
}

// typeParams names the parameters of a type or a class.
func (c *Checker) typeParams(params []syntax.TypeParam) []*types.Type {
	var vars []*types.Type
	for _, param := range params {
		name := param.Name.Text
		if name == "_" {
			vars = append(vars, types.NewAt(c.typeVars.level, &types.Var{Name: name}))
			continue
		}
		c.checkTypeVarName(name, param.Name.Span)
		if c.typeVars.named[name] != nil {
			c.fail(param.Name.Span, "The type parameter '%s occurs several times.", name)
		}
		c.noteSort(param.Name.Span, name, typeSort)
		vars = append(vars, c.nameTypeVar(name))
	}
	return vars
}

func (c *Checker) checkTypeVarName(name string, span source.Span) {
	if strings.HasPrefix(name, "_") {
		c.fail(span, "The name '%s is kept for printing weak variables; a program may not use it.", name)
	}
}

// A mention is a variable as one type expression names it.
type mention struct {
	name string
	span source.Span
	typ  *types.Type
}

// tie returns the function that identifies the variables of a type expression
// with those of the item. With declaredOnly, it refuses new ones.
func (r *typeReader) tie(declaredOnly bool) func() {
	itemVars := make([]*types.Type, len(r.mentions))
	for i, m := range r.mentions {
		itemVars[i] = r.itemVariable(m, declaredOnly)
	}
	return func() {
		for i, m := range r.mentions {
			if itemVars[i] == nil {
				continue
			}
			if failure := r.env.Unify(m.typ, itemVars[i]); failure != nil {
				panic(mismatch(r.env, m.span, failure, "This type", "should be an instance of type"))
			}
		}
	}
}

// itemVariable returns the item's variable of the name that m mentions, making it if
// it is new. It returns nil if the name means nothing outside its type expression.
func (r *typeReader) itemVariable(m mention, declaredOnly bool) *types.Type {
	isAlias := !m.typ.IsVar()
	if isAlias {
		if !r.fitsItem(m.typ) {
			return nil
		}
		// What a name stands for keeps its identity when the rest is generalised.
		r.env.Lower(m.typ, r.typeVars.level)
	}
	if known := r.typeVars.named[m.name]; known != nil {
		return known
	}
	if declaredOnly && !isAlias {
		names := slices.Collect(maps.Keys(r.typeVars.named))
		panic(source.Errorf(m.span, "The type variable '%s is unbound in this declaration.", m.name).Suggest(m.name, names))
	}
	return r.nameTypeVar(m.name)
}

// fitsItem reports whether t means something throughout the item. If it holds a
// universal variable or a local type, its name is known in one type expression only:
//
//	let top : type s. (s cell as 'stack) -> ('stack -> int) -> int = ...
func (r *typeReader) fitsItem(t *types.Type) bool {
	return r.env.FreeUnivar(t) == nil && r.env.CheckScope(t, r.typeVars.level) == nil
}
