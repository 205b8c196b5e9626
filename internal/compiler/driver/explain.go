package driver

// This file adds to the error of a failed build what only the driver knows.

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/lacking"
	"github.com/omlvm/omlvm/internal/compiler/plan"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// explain adds to an error what the checker cannot know: that it comes from the edition that the
// user chose, or from something that omlvm lacks.
func (b *build) explain(err error, chosen source.Edition) {
	d, ok := errors.AsType[*source.Diagnostic](err)
	if !ok || d.Span.File == nil {
		return
	}
	b.explainSelfReference(d)
	if chosen == source.OCaml413 {
		addEditionHint(d)
	}
	sources := []*source.File{d.Span.File}
	for _, name := range slices.Sorted(maps.Keys(b.units)) {
		if u := b.units[name]; !u.library {
			sources = append(sources, u.file())
		}
	}
	lacking.Explain(d, sources)
	b.explainOthersCode(d)
}

// explainSelfReference rewords the error of a unit that names itself through a unit of aliases,
// where the checker can only say that an alias leads nowhere.
func (b *build) explainSelfReference(d *source.Diagnostic) {
	_, name, isDangling := strings.Cut(strings.TrimSuffix(d.Message, "."), "an alias of the missing module ")
	u := b.units[name]
	if isDangling && u != nil && (d.Span.File == u.implementation || d.Span.File == u.spec) {
		d.Message = fmt.Sprintf("The module %s cannot be named in its own file.", u.shown())
	}
}

// explainOthersCode adds a hint to an unbound name in a file that the user did not write.
func (b *build) explainOthersCode(d *source.Diagnostic) {
	isAtFault := func(u *plan.Unit) bool {
		return u.Implementation == d.Span.File.Name || u.Interface == d.Span.File.Name
	}
	for _, group := range b.groups {
		if d.Unbound != "" && group.Silent && slices.ContainsFunc(group.Units, isAtFault) {
			d.AddHint("This file is in the library %s, which may need -open or a preprocessor. An installed package does not record those.", group.Name)
			return
		}
	}
}
