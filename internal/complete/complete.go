// Package complete proposes the names that may finish a line being typed: those
// in scope, the members of a module after its ".", and the methods of an object
// after its "#". It runs nothing and changes no type.
package complete

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/compiler/types"
	"github.com/omlvm/omlvm/internal/compiler/typing"
)

// Names returns the sorted words that may replace before[start:], the name that
// ends the text before the cursor.
func Names(env *types.Env, before string) (start int, words []string) {
	head := strings.TrimRightFunc(before, inName)
	if receiver, ok := strings.CutSuffix(head, "#"); ok {
		words = methods(env, lastOperand(receiver))
	} else if qualifier, ok := strings.CutSuffix(head, "."); ok {
		words = members(env, lastOperand(qualifier))
	} else if head != before {
		words = inNamespaces(env.Names)
	}
	return len(head), Matching(words, before[len(head):])
}

// Among is Names for a language in which only a list of names is in scope.
func Among(names []string, before string) (start int, words []string) {
	head := strings.TrimRightFunc(before, inName)
	if head == before || strings.HasSuffix(head, ".") {
		return len(head), nil
	}
	return len(head), Matching(names, before[len(head):])
}

// Matching keeps, sorted and without repeats, the words that start with prefix.
func Matching(words []string, prefix string) []string {
	words = slices.DeleteFunc(words, func(word string) bool {
		return !strings.HasPrefix(word, prefix) || strings.TrimFunc(word, inName) != ""
	})
	slices.Sort(words)
	return slices.Compact(words)
}

func inName(r rune) bool { return unicode.IsLetter(r) || unicode.IsNumber(r) || r == '_' || r == '\'' }

// lastOperand returns the end of text that a "#" or a "." after it applies to.
func lastOperand(text string) string {
	start := len(text)
	for open := 0; start > 0; {
		r, size := utf8.DecodeLastRuneInString(text[:start])
		switch {
		case r == ')':
			open++
		case r == '(' && open > 0:
			open--
		case open == 0 && !inName(r) && !strings.ContainsRune(".#!", r):
			return text[start:]
		}
		start -= size
	}
	return text
}

func inNamespaces(names func(types.Namespace) []string) (words []string) {
	for ns := types.Values; ns <= types.ClassTypes; ns++ {
		words = append(words, names(ns)...)
	}
	return words
}

// members lists a module, or the record fields in scope if qualifier is a value.
func members(env *types.Env, qualifier string) []string {
	names := strings.Split(strings.TrimLeft(qualifier, "!#"), ".")
	if initial, _ := utf8.DecodeRuneInString(names[len(names)-1]); !unicode.IsUpper(initial) {
		return env.Names(types.Labels)
	}
	module := env.LookupModule(names)
	if module == nil {
		return nil
	}
	return inNamespaces(func(ns types.Namespace) []string { return env.NamesIn(module, ns) })
}

func methods(env *types.Env, receiver string) (names []string) {
	e, err := syntax.ParseExpr(source.NewFile(source.ToplevelName, receiver))
	if err != nil {
		return nil
	}
	ctx := env.Ctx()
	defer ctx.Rollback(ctx.Snapshot())
	checked, err := typing.Expression(env, e, typing.Options{})
	if err != nil {
		return nil
	}
	object := env.ExpandPrivate(checked.Type)
	if _, ok := object.Desc().(*types.Object); !ok {
		return nil
	}
	fields, _ := types.Methods(object)
	for _, field := range fields {
		names = append(names, field.Name)
	}
	return names
}
