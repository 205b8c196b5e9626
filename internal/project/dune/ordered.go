package dune

// This file evaluates dune's ordered-set language, and the predicate language that resembles it.

import (
	"regexp"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/project/sexp"
)

// maxSetSize bounds a set, which each env stanza could otherwise multiply by repeating :standard.
const maxSetSize = 1_000_000

// An orderedSet gives a meaning to expressions such as (:standard \ a b). A list is the
// concatenation of its items, and what follows a backslash is taken away from what precedes it.
type orderedSet struct {
	standard []string
	// element gives the meaning of a word.
	element func(word sexp.Value) []string
	// operators give that of the lists that start with their names.
	operators map[string]func(list sexp.Value) []string
}

func (s *orderedSet) evaluate(items []sexp.Value) []string {
	var kept, removed []string
	into := &kept
	for _, item := range items {
		before := len(kept) + len(removed)
		operator := s.operators[item.Head()]
		switch {
		case operator != nil:
			*into = append(*into, operator(item)...)
		case item.Kind == sexp.List:
			*into = append(*into, s.evaluate(item.Items)...)
		case item.Kind == sexp.Atom && item.Text == `\`:
			into = &removed
		case item.Kind == sexp.Atom && item.Text == ":standard":
			*into = append(*into, s.standard...)
		default:
			*into = append(*into, s.element(item)...)
		}
		spend(item, wordSteps*(1+len(kept)+len(removed)-before))
		if len(*into) > maxSetSize {
			panic(errorAt(item, "This set has more words than the limit of %d.", maxSetSize))
		}
	}
	return without(kept, removed)
}

// without returns the names that are not among those removed, in their order.
func without(names, removed []string) []string {
	isRemoved := map[string]bool{}
	for _, name := range removed {
		isRemoved[name] = true
	}
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return isRemoved[name] })
}

// matchingNames returns the names that a predicate selects. Its words are globs.
func matchingNames(predicate []sexp.Value, names, standard []string) []string {
	set := &orderedSet{standard: standard}
	set.element = func(glob sexp.Value) []string { return matchingGlob(glob, glob.Text, names) }
	set.operators = map[string]func(sexp.Value) []string{
		"or":  func(list sexp.Value) []string { return set.evaluate(list.Arguments()) },
		"not": func(list sexp.Value) []string { return without(names, set.evaluate(list.Arguments())) },
		"and": func(list sexp.Value) []string {
			var failing []string
			for _, operand := range list.Arguments() {
				failing = append(failing, without(names, set.evaluate([]sexp.Value{operand}))...)
			}
			return without(names, failing)
		},
	}
	return set.evaluate(predicate)
}

// matchingGlob returns the names that match a glob, which is written at a place.
func matchingGlob(place sexp.Value, glob string, names []string) []string {
	spend(place, (1+len(glob))*(wordSteps+len(names)))
	pattern, err := regexp.Compile(globPattern(glob))
	if err != nil {
		panic(errorAt(place, "This is not a valid glob."))
	}
	return slices.DeleteFunc(slices.Clone(names), func(name string) bool {
		hiddenFromStar := strings.HasPrefix(glob, "*") && strings.HasPrefix(name, ".")
		return hiddenFromStar || !pattern.MatchString(name)
	})
}

// globPattern translates *, ?, [a-z], [!a-z] and {a,b} to a regular expression.
func globPattern(glob string) string {
	var pattern strings.Builder
	openBraces := 0
	for glob != "" {
		length := 1
		switch {
		case glob[0] == '*':
			pattern.WriteString(".*")
		case glob[0] == '?':
			pattern.WriteString(".")
		case glob[0] == '{':
			openBraces++
			pattern.WriteString("(?:")
		case glob[0] == ',' && openBraces > 0:
			pattern.WriteString("|")
		case glob[0] == '}':
			openBraces--
			pattern.WriteString(")")
		case glob[0] == '[':
			class, _, _ := strings.Cut(glob, "]")
			length = min(len(class)+1, len(glob))
			pattern.WriteString(strings.Replace(glob[:length], "[!", "[^", 1))
		case glob[0] == '\\' && len(glob) > 1:
			length = 2
			pattern.WriteString(regexp.QuoteMeta(glob[1:2]))
		default:
			pattern.WriteString(regexp.QuoteMeta(glob[:1]))
		}
		glob = glob[length:]
	}
	return "^(?:" + pattern.String() + ")$"
}
