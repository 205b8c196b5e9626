package source

import (
	"fmt"
	"strconv"
	"strings"
)

// Warning is one of OCaml's warning numbers.
type Warning uint8

// The warnings that the compiler names, under OCaml's numbers.
const (
	WarnPartialApplication    Warning = 5
	WarnLabelsOmitted         Warning = 6
	WarnMethodOverride        Warning = 7
	WarnPartialMatch          Warning = 8
	WarnMissingRecordFields   Warning = 9
	WarnNonUnitStatement      Warning = 10
	WarnUnusedCase            Warning = 11
	WarnUnusedSubpattern      Warning = 12
	WarnVariableOverride      Warning = 13
	WarnIllegalBackslash      Warning = 14
	WarnImplicitPublicMethods Warning = 15
	WarnUnerasableOptional    Warning = 16
	WarnUndeclaredVirtual     Warning = 17
	WarnIgnoredExtraArgument  Warning = 20
	WarnNonReturningStatement Warning = 21
	WarnUselessRecordWith     Warning = 23
	WarnUnusedVariable        Warning = 26
	WarnUnusedVariableStrict  Warning = 27
	WarnWildcardArgument      Warning = 28
	WarnDuplicateDefinitions  Warning = 30
	WarnNameOutOfScope        Warning = 40
	WarnAttributePayload      Warning = 47
	WarnFragileLiteral        Warning = 52
	WarnUnreachableCase       Warning = 56
	WarnRedefiningUnit        Warning = 65
	WarnGenerativeArgument    Warning = 73

	lastWarning Warning = 74
)

// warningNames lists OCaml's mnemonics from number 1 on; "-" marks a number without one.
const warningNames = "comment-start comment-not-end deprecated fragile-match ignored-partial-application " +
	"labels-omitted method-override partial-match missing-record-field-pattern non-unit-statement " +
	"redundant-case redundant-subpat instance-variable-override illegal-backslash implicit-public-methods " +
	"unerasable-optional-argument undeclared-virtual-method not-principal non-principal-labels ignored-extra-argument " +
	"nonreturning-statement preprocessor useless-record-with bad-module-name - " +
	"unused-var unused-var-strict wildcard-arg-to-constant-constr eol-in-string duplicate-definitions " +
	"module-linked-twice unused-value-declaration unused-open unused-type-declaration unused-for-index " +
	"unused-ancestor unused-constructor unused-extension unused-rec-flag name-out-of-scope " +
	"ambiguous-name disambiguated-name nonoptional-label open-shadow-identifier open-shadow-label-constructor " +
	"bad-env-variable attribute-payload eliminated-optional-arguments no-cmi-file unexpected-docstring " +
	"wrong-tailcall-expectation fragile-literal-pattern misplaced-attribute duplicated-attribute inlining-impossible " +
	"unreachable-case ambiguous-var-in-pattern-guard no-cmx-file flambda-assignment-to-non-mutable-value unused-module " +
	"unboxable-type-in-prim-decl constraint-on-gadt erroneous-printed-signature unsafe-array-syntax-without-parsing redefining-unit " +
	"unused-open-bang unused-functor-parameter match-on-mutable-state-prevent-uncurry unused-field missing-mli " +
	"unused-tmc-attribute tmc-breaks-tailcall generative-application-expects-unit degraded-to-partial-match"

// Name returns the warning's mnemonic, or "" if it has none.
func (w Warning) Name() string {
	names := strings.Fields(warningNames)
	if w < 1 || int(w) > len(names) || names[w-1] == "-" {
		return ""
	}
	return names[w-1]
}

// warningBits has a bit for each warning number.
type warningBits [2]uint64

func (b warningBits) has(w Warning) bool { return w <= lastWarning && b[w/64]>>(w%64)&1 != 0 }

func (b *warningBits) set(w Warning, on bool) {
	if on {
		b[w/64] |= 1 << (w % 64)
	} else {
		b[w/64] &^= 1 << (w % 64)
	}
}

// WarningSet says which warnings are on and which of those are errors. It is a
// value, so a scope that changes it keeps a copy to restore. The zero set is all off.
type WarningSet struct {
	enabled, fatal warningBits
}

// DefaultWarnings is the set that OCaml starts with.
func DefaultWarnings() WarningSet {
	set, _ := WarningSet{}.Apply("+a-4-7-9-27-29-30-32..42-44-45-48-50-60-66..70-74")
	return set
}

// Enabled reports whether w is on.
func (s WarningSet) Enabled(w Warning) bool { return s.enabled.has(w) }

// IsError reports whether w is on and refuses the program.
func (s WarningSet) IsError(w Warning) bool { return s.enabled.has(w) && s.fatal.has(w) }

// Apply returns s changed by a specification, as given to -w or [@warning].
func (s WarningSet) Apply(spec string) (WarningSet, error) {
	changed := s
	err := parseWarningSpec(spec, func(sign byte, w Warning) {
		changed.enabled.set(w, sign != '-')
		if sign == '@' {
			changed.fatal.set(w, true)
		}
	})
	if err != nil {
		return s, err
	}
	return changed, nil
}

// ApplyErrors returns s changed by a specification, as given to [@warnerror].
func (s WarningSet) ApplyErrors(spec string) (WarningSet, error) {
	changed := s
	err := parseWarningSpec(spec, func(sign byte, w Warning) {
		changed.fatal.set(w, sign != '-')
		if sign == '@' {
			changed.enabled.set(w, true)
		}
	})
	if err != nil {
		return s, err
	}
	return changed, nil
}

// parseWarningSpec calls change with '+', '-' or '@' for each warning that spec names.
func parseWarningSpec(spec string, change func(sign byte, w Warning)) error {
	if sign, w, ok := namedWarning(spec); ok {
		change(sign, w)
		return nil
	}
	for rest := spec; rest != ""; {
		sign := rest[0]
		switch {
		case strings.IndexByte("+-@", sign) >= 0:
			rest = rest[1:]
		case 'A' <= sign && sign <= 'Z':
			sign = '+'
		case 'a' <= sign && sign <= 'z':
			sign = '-'
		default:
			rest = ""
		}
		group, after, ok := warningGroup(rest)
		if !ok {
			return fmt.Errorf("%q is not a warning specification (examples: -a, +a-4, @8, +32..39)", spec)
		}
		for _, w := range group {
			change(sign, w)
		}
		rest = after
	}
	return nil
}

func namedWarning(spec string) (sign byte, w Warning, ok bool) {
	sign = '+'
	if spec != "" && strings.IndexByte("+-@", spec[0]) >= 0 {
		sign, spec = spec[0], spec[1:]
	}
	if len(spec) < 2 || spec[1] < 'a' {
		return 0, 0, false
	}
	for i, name := range strings.Fields(warningNames) {
		if name == spec {
			return sign, Warning(i + 1), true
		}
	}
	return 0, 0, false
}

// warningGroup reads a number, a range or a letter from the front of text.
func warningGroup(text string) (group []Warning, rest string, ok bool) {
	if text != "" && 'a' <= text[0]|0x20 && text[0]|0x20 <= 'z' {
		return warningLetter(text[0] | 0x20), text[1:], true
	}
	first, rest, ok := leadingNumber(text)
	last := first
	if after, isRange := strings.CutPrefix(rest, ".."); ok && isRange {
		last, rest, ok = leadingNumber(after)
	}
	return warningRange(first, last), rest, ok && first <= last
}

func leadingNumber(text string) (n int, rest string, ok bool) {
	rest = strings.TrimLeft(text, "0123456789")
	n, err := strconv.Atoi(text[:len(text)-len(rest)])
	return n, rest, err == nil
}

func warningRange(first, last int) (group []Warning) {
	for n := first; n <= min(last, int(lastWarning)); n++ {
		group = append(group, Warning(n))
	}
	return group
}

func warningLetter(letter byte) []Warning {
	switch letter {
	case 'a':
		return warningRange(1, int(lastWarning))
	case 'c':
		return warningRange(1, 2)
	case 'k':
		return warningRange(32, 39)
	case 'u':
		return warningRange(11, 12)
	case 'x':
		return append(warningRange(14, 24), 30)
	}
	if i := strings.IndexByte("deflmprsvyz", letter); i >= 0 {
		return []Warning{[]Warning{3, 4, 5, 6, 7, 8, 9, 10, 13, 26, 27}[i]}
	}
	return nil
}
