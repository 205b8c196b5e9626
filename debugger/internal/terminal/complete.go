package terminal

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/complete"
)

// complete proposes words for the end of a command line.
func (t *terminal) complete(before string) (start int, words []string) {
	line := strings.TrimLeft(before, " \t")
	completer := (*terminal).completeCommand
	if end := strings.IndexAny(line, " \t"); end >= 0 {
		c, err := findCommand(line[:end])
		if err != nil || c.complete == nil {
			return 0, nil
		}
		line, completer = strings.TrimLeft(line[end:], " \t"), c.complete
	}
	start, words = completer(t, line)
	return len(before) - len(line) + start, words
}

func matching(words []string, prefix string) []string {
	words = slices.DeleteFunc(words, func(word string) bool { return !strings.HasPrefix(word, prefix) || strings.ContainsAny(word, " (<") })
	slices.Sort(words)
	return slices.Compact(words)
}

func (t *terminal) completeCommand(before string) (int, []string) {
	return 0, matching(commandNames(), before)
}

func (t *terminal) completeExpression(before string) (int, []string) {
	f := t.selected()
	if names := t.session.VariableNames(f); names != nil {
		return 0, matching(names, before)
	}
	return complete.Names(t.session.Env(f), before)
}

func (t *terminal) completePlace(before string) (int, []string) {
	if _, condition, found := strings.Cut(before, " if "); found {
		start, words := t.completeExpression(condition)
		return len(before) - len(condition) + start, words
	}
	if class, method, found := strings.Cut(before, "#"); found {
		return len(class) + 1, matching(t.session.MethodNames(class), method)
	}
	words := slices.DeleteFunc(t.session.FunctionNames(), func(name string) bool { return strings.Contains(name, "#") })
	for _, class := range t.session.ClassNames() {
		words = append(words, class+"#")
	}
	for _, file := range t.session.Sources() {
		words = append(words, file.Name+":")
	}
	return 0, matching(words, before)
}

func (t *terminal) completeException(before string) (int, []string) {
	return 0, matching(t.session.ExceptionNames(), before)
}

// completeLog completes a place, and then an expression.
func (t *terminal) completeLog(before string) (int, []string) {
	_, expression, hasPlace := strings.Cut(before, " ")
	if !hasPlace {
		return t.completePlace(before)
	}
	start, words := t.completeExpression(expression)
	return len(before) - len(expression) + start, words
}
