package printer

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
)

// This file prints values and externals.

func (p *Printer) value(name string, v *types.Value) doc {
	if v.Primitive != nil {
		return layout.Box(2, "external ", p.valueName(name), " :", layout.Space(), p.external(v.Type, v.Primitive))
	}
	keyword := "val "
	if p.Objective {
		keyword = "value "
	}
	return layout.Box(2, keyword, p.valueName(name), " :", layout.Space(), p.SchemeDoc(v.Type))
}

// external prints a form that all parts share once, and otherwise on each part.
func (p *Printer) external(t *types.Type, primitive *types.Primitive) doc {
	var words []doc
	for i, name := range primitive.Names {
		words = append(words, []doc{layout.If(i == 0, "= "), `"`, name, `"`})
	}
	forms := primitive.Forms
	if len(slices.Compact(slices.Clone(forms))) == 1 {
		if forms[0] != "" {
			words = append(words, "[@@"+forms[0]+"]")
		}
		forms = nil
	}
	if primitive.NoAlloc {
		words = append(words, "[@@noalloc]")
	}
	p.restart(true)
	p.survey(t)
	p.refill()
	return []doc{p.withForms(t, forms), eachAfterSpace(words)}
}

func (p *Printer) withForms(t *types.Type, forms []string) doc {
	marked := func(t *types.Type) doc { return layout.Box(1, "(", p.typeAt(t, loose), " [@", forms[0], "])") }
	function, isFunction := t.Desc().(*types.Arrow)
	switch {
	case len(forms) == 1 && forms[0] != "":
		return marked(t)
	case len(forms) < 2 || !isFunction:
		return p.typeAt(t, loose)
	}
	var parameter doc
	if forms[0] == "" {
		parameter = p.parameter(function.Label, function.Param)
	} else {
		parameter = []doc{layout.If(function.Label.Name != "", function.Label.Name, ":"), marked(function.Param)}
	}
	return layout.Box(0, parameter, " ->", layout.Space(), p.withForms(function.Result, forms[1:]))
}
