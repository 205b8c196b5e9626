package driver

import (
	"errors"
	"slices"
	"strings"
	"unicode"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// Unless the options choose an edition, a program is 4.13 if it compiles as such, and otherwise
// 5.3. The order keeps the meaning of older programs, which newer names could change, as through
// "open List". If both editions refuse the program, the error is that of the one that got further.

// attemptEditions does a job in the edition that it needs.
func attemptEditions(j job, o Options, mayShadow bool) attempt {
	if o.Edition != source.AnyEdition {
		return newAttempt(j, o, mayShadow)
	}
	o.Edition = source.OCaml413
	older := newAttempt(j, o, mayShadow)
	if older.err == nil || o.Budget.HasStopped() || !mayDependOnEdition(older.diagnostic()) {
		return older
	}
	o.Edition = source.OCaml53
	newer := newAttempt(j, o, mayShadow)
	if newer.err == nil || newer.gotFurtherThan(older) {
		return newer
	}
	if older.gotFurtherThan(newer) { // 5.3 stopped before the name, which it may have
		addEditionHint(older.diagnostic())
	}
	return older
}

// mayDependOnEdition reports whether 5.3 might get past an error of 4.13.
func mayDependOnEdition(d *source.Diagnostic) bool {
	switch {
	case d.Span.IsZero(), dialectOf(d.Span.File) != nil, errors.Is(d, types.TooLarge{}):
		return false
	case d.Unbound != "":
		return stdlib.NewIn53(lastName(d.Unbound), stdlib.Units(source.OCaml53)...)
	}
	return true
}

// lastName returns x of M.N.x. An operator may hold dots itself.
func lastName(dotted string) string {
	for startsUpper(dotted) {
		_, rest, isQualified := strings.Cut(dotted, ".")
		if !isQualified {
			break
		}
		dotted = rest
	}
	return dotted
}

func startsUpper(name string) bool { return strings.IndexFunc(name, unicode.IsUpper) == 0 }

// gotFurtherThan compares two failed attempts on the same units.
func (a attempt) gotFurtherThan(other attempt) bool {
	if a.progress != other.progress {
		return a.progress > other.progress
	}
	return laterInSameFile(a.diagnostic().Span, other.diagnostic().Span)
}

// laterInSameFile compares ends, since an expression is judged after its parts.
func laterInSameFile(a, b source.Span) bool { return a.FileName() == b.FileName() && a.End > b.End }

// addEditionHint names the flag, if d is about a module, or a member of one, that only 5.3 has.
func addEditionHint(d *source.Diagnostic) {
	const hint = "OCaml 5.3's library has this name, and 4.13's does not. The flag -ocaml 5.3 chooses it."
	if !startsUpper(d.Unbound) {
		return
	}
	name := lastName(d.Unbound)
	module, _, _ := strings.Cut(strings.TrimPrefix(d.Unbound, "Stdlib."), ".")
	units := stdlib.Units(source.OCaml53)
	switch unit := stdlib.UnitOf(module); {
	case !slices.Contains(units, unit):
		// The user's module may be an alias of the library's, or be made by Map.Make. Or
		// the name is misspelt, so the other hints stay.
		if stdlib.NewIn53(name, units...) {
			d.Hints = append(d.Hints, hint)
		}
	case stdlib.NewIn53(name, unit), name == module && stdlib.NewIn53(name, "Stdlib"):
		d.Hints = []string{hint}
	}
}
