package driver

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// A user's unit may shadow a module of the library: stack.ml takes the place of Stack, as in an
// OCaml project. A listed file always does, for the files after it. Where the first release had no
// such module, it does for the files before it too, and for the toplevel, as it did then.
// A unit of a plan does for all that see its group, and one that #load names for all that follow.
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
	inToplevel := u.file().Name == source.ToplevelName
	for _, name := range b.standard.Names(types.Modules) {
		switch {
		case name != u.name && b.isOffered(name, u):
			names = append(names, name)
		case u.group != nil: // the files beside it mean nothing
		case hasUnit(earlier, name), name != u.name && hasUnit(b.loaded, name):
			names = append(names, name)
		case name != u.name && hasUnit(b.listed, name) && !stdlib.InFirstRelease(name):
			names = append(names, name)
		case inToplevel && b.liesBeside(u, name) && !stdlib.InFirstRelease(name):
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

// retryWithoutShadows follows a failed attempt. It returns the one that counts, a or a new one.
func (a attempt) retryWithoutShadows(j job, o Options) attempt {
	if len(a.shadows) == 0 {
		return a
	}
	plain := attemptEditions(j, o, false)
	if plain.err != nil && !laterInSameFile(plain.diagnostic().Span, a.diagnostic().Span) {
		return a
	}
	plain.warn(shadowsDropped(a.shadows, a.diagnostic()))
	return plain
}

// usedShadows returns the modules of the library in whose place an unlisted unit was sought.
func (b *build) usedShadows() []string {
	if !b.shadowed {
		return nil
	}
	return slices.DeleteFunc(b.standard.Names(types.Modules), func(name string) bool { return !b.sought[name] })
}

// shadowsDropped turns the failure of a build with the user's modules into a warning.
func shadowsDropped(modules []string, cause *source.Diagnostic) *source.Diagnostic {
	names := strings.Join(modules, " and ")
	remedy := "rename its file"
	if !slices.Contains(stdlib.OutsideStdlib(source.OCaml413), modules[0]) {
		remedy += " or write Stdlib." + modules[0]
	}
	return source.Warningf(cause.Span, 0,
		"The library's %s is used in place of yours, with which the program does not compile:\n%s", names, cause.Message).
		WithHint("Mend that error to use your own %s. If yours is unrelated, %s.", names, remedy)
}
