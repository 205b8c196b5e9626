package driver

import (
	"errors"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A user's unit may shadow a module of the library: stack.ml takes the place of Stack, as in an
// OCaml project. A listed file always does, for the files after it.
//
// A file that only lies beside a source does too, unless the program then fails to compile. The
// folder may be one of unrelated scripts, and only compiling can tell. So the program is then
// compiled again with the library's modules, and a warning gives the first error.

// shadowing returns the modules of the library that u sees a user's unit in place of.
func (b *build) shadowing(u *unit) []string {
	earlier := b.listed
	if i := slices.Index(earlier, u); i >= 0 {
		earlier = earlier[:i]
	}
	var names []string
	for _, name := range b.standard.Names(types.Modules) {
		switch {
		case hasUnit(earlier, name):
			names = append(names, name)
		case b.mayShadow && b.liesBeside(u, name):
			names = append(names, name)
			b.shadowed = true
		}
	}
	return names
}

func hasUnit(units []*unit, name string) bool {
	return slices.ContainsFunc(units, func(u *unit) bool { return u.name == name })
}

// liesBeside reports whether u's search path holds another, unlisted unit of a name.
func (b *build) liesBeside(u *unit, name string) bool {
	if name == u.name || hasUnit(b.listed, name) {
		return false
	}
	return slices.ContainsFunc(b.searchPath(u.file()), func(folder string) bool {
		return b.folder(folder)[name] != unitFiles{}
	})
}

// retryWithoutShadows follows the failure of b. It returns the build that counts, b or a
// new one, with its outcome.
func (b *build) retryWithoutShadows(files []*source.File, failure error) (*build, *Result, error) {
	used := b.usedShadows()
	if len(used) == 0 {
		return b, nil, failure
	}
	plain := newBuild(b.Options)
	result, err := plain.program(files)
	if err != nil && !gotFurther(err, failure) {
		return b, nil, failure
	}
	if b.Warnings != (source.WarningSet{}) {
		plain.warnings = slices.Insert(plain.warnings, 0, shadowsDropped(used, failure))
	}
	return plain, result, err
}

// usedShadows returns the modules of the library in whose place an unlisted unit was sought.
func (b *build) usedShadows() []string {
	if !b.shadowed {
		return nil
	}
	return slices.DeleteFunc(b.standard.Names(types.Modules), func(name string) bool { return !b.sought[name] })
}

func gotFurther(first, second error) bool {
	a, _ := errors.AsType[*source.Diagnostic](first)
	b, _ := errors.AsType[*source.Diagnostic](second)
	return a != nil && b != nil && a.Span.FileName() == b.Span.FileName() && a.Span.Start > b.Span.Start
}

// shadowsDropped turns the failure of a build with the user's modules into a warning.
func shadowsDropped(modules []string, failure error) *source.Diagnostic {
	cause, ok := errors.AsType[*source.Diagnostic](failure)
	if !ok {
		cause = source.Errorf(source.Span{}, "%v", failure)
	}
	names := strings.Join(modules, " and ")
	return source.Warningf(cause.Span, 0,
		"The library's %s is used in place of yours, with which the program does not compile:\n%s", names, cause.Message).
		WithHint("Mend that error to use your own %s. If yours is unrelated, rename its file or write Stdlib.%s.", names, modules[0])
}
