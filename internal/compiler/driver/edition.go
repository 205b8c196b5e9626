package driver

import (
	"strings"
	"unicode"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/stdlib"
)

// Unless the options choose an edition, a program is 4.13 if it compiles as such, and otherwise
// 5.3. The order keeps the meaning of older programs, which newer names could change, as through
// "open List". If both editions refuse the program, the error is that of the one that got further.

// attemptEditions compiles files in the edition that they need.
func attemptEditions(files []*source.File, o Options, mayShadow bool) attempt {
	if o.Edition != source.AnyEdition {
		return newAttempt(files, o, mayShadow)
	}
	o.Edition = source.OCaml413
	older := newAttempt(files, o, mayShadow)
	if older.err == nil || !mayDependOnEdition(older.diagnostic()) {
		return older
	}
	o.Edition = source.OCaml53
	newer := newAttempt(files, o, mayShadow)
	if newer.err == nil || newer.gotFurtherThan(older) {
		return newer
	}
	return older
}

// mayDependOnEdition reports whether 5.3 might get past an error of 4.13.
func mayDependOnEdition(d *source.Diagnostic) bool {
	switch {
	case d.Span.IsZero(), dialectOf(d.Span.File) != nil:
		return false
	case d.Unbound != "":
		return stdlib.NewIn53(lastName(d.Unbound))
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
	if startsUpper(d.Unbound) && stdlib.NewIn53(lastName(d.Unbound)) {
		d.Hints = []string{"OCaml 5.3's library has this name, and 4.13's does not. The flag -ocaml 5.3 chooses it."}
	}
}
