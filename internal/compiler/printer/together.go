package printer

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/layout"
)

// Together prints types as the parts of one larger type, for a dialect that has forms of its
// own around them. They share their variables, their aliases and the limit on size, which is
// that of a message if brief is set. The params come first, each fit for the left of an arrow.
func (p *Printer) Together(params, others []*types.Type, brief bool) (paramDocs, otherDocs []layout.Doc) {
	p.restart(false)
	p.brief = brief
	p.refill()
	for _, t := range slices.Concat(params, others) {
		p.visit(t)
	}
	p.refill()
	paramDocs = p.typesAt(params, product)
	return paramDocs, p.typesAt(others, loose)
}
