package toplevel

// This file reads the phrases of the ς-calculus. A term prints its own value, as in a file.

import (
	"slices"
	"strings"
	"unicode"

	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/compiler/dialect/sigma"
	"github.com/omlvm/omlvm/internal/compiler/directive"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/complete"
)

type sigmaLanguage struct {
	*Session
	scope *sigma.Session
}

func (sigmaLanguage) terminator() string { return ";" }

func (sigmaLanguage) directives() []directive.Directive {
	isForML := func(d directive.Directive) bool { return !slices.Contains([]string{"help", "quit", "use"}, d.Name) }
	return slices.DeleteFunc(directive.Listed(), isForML)
}

func (sigmaLanguage) isWhole(text string) bool {
	for end := sigma.PhraseEnd(text); end >= 0; end = sigma.PhraseEnd(text) {
		text = text[end:]
	}
	return sigma.FirstToken(text) == len(text)
}

func (l sigmaLanguage) first(text string, moreMayFollow bool) (next int, isDone bool) {
	start := sigma.FirstToken(text)
	if start == len(text) {
		return len(text), true
	}
	next = sigma.PhraseEnd(text)
	switch {
	case next >= 0:
		text = text[:next]
	case moreMayFollow:
		return 0, false
	default: // the end of the input ends a phrase
		next = len(text)
		text = strings.TrimRightFunc(text, unicode.IsSpace) + ";"
	}
	switch text[start] {
	case ';': // as in ";;"
	case '#':
		l.directive(text)
	default:
		l.runFile(source.NewFile(source.ToplevelName, text))
	}
	return next, true
}

// directive carries out a directive that ends with ";". It is otherwise written as in ML.
func (l sigmaLanguage) directive(text string) {
	phrase, _, err := syntax.ParsePhrase(source.NewFile(source.ToplevelName, strings.TrimSuffix(text, ";")), 0, false)
	if err == nil {
		_, err = directive.Check(phrase.Directive)
	}
	if err != nil {
		l.report(err)
		return
	}
	switch d := phrase.Directive; d.Name.Text {
	case "help", "quit":
		l.direct(d)
	case "use":
		l.use(d)
	default:
		l.report(source.Errorf(d.Name.Span, "The directive #%s is only for ML. The ς-calculus has #help, #quit and #use.", d.Name.Text))
	}
}

func (l sigmaLanguage) use(d *syntax.Directive) {
	l.compiler.LookAgain()
	file, err := l.compiler.Read(d)
	if err != nil {
		l.report(err)
		return
	}
	l.useFile(file)
}

func (l sigmaLanguage) useFile(file *source.File) bool {
	if driver.IsSource(file.Name) && DialectOf(file.Name) != Sigma {
		l.report(driver.OtherLanguage(source.Span{}, file.Name, "the ς-calculus"))
		return false
	}
	return l.runFile(file)
}

func (l sigmaLanguage) runFile(file *source.File) bool {
	phrases, err := l.scope.Read(file)
	for i := 0; i < len(phrases) && err == nil; i++ {
		err = l.runPhrase(file, phrases[i])
	}
	if err != nil {
		l.explain(err)
	}
	return err == nil
}

func (l sigmaLanguage) runPhrase(file *source.File, p sigma.Phrase) error {
	var accept func()
	compiled, err := l.compiler.CompileDialect(file, func(b *dialect.Builder) (err error) {
		accept, err = l.scope.Translate(b, p)
		return err
	})
	if err == nil {
		err = l.run(compiled)
	}
	if err == nil {
		accept()
	}
	return err
}

func (l sigmaLanguage) complete(before string) (start int, words []string) {
	return complete.Among(l.scope.Names(), before)
}
