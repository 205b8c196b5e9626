package terminal

import (
	"cmp"
	"errors"
	"fmt"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/omlvm/omlvm/debugger/internal/graph"
	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/safefile"
)

func (t *terminal) locals(string) error {
	f, err := t.session.Frame(t.frame)
	if err != nil {
		return err
	}
	variables, err := t.session.Locals(f)
	if err == nil && len(variables) == 0 {
		t.say("This frame has no variables that are known by name.")
	}
	for _, v := range variables {
		t.say("%s", v)
	}
	return err
}

// withExpression compiles text in the selected frame, and prints the lines that use makes of it.
func (t *terminal) withExpression(text string, use func(*session.Frame, *session.Expression) ([]string, error)) error {
	f := t.selected()
	e, err := t.session.Compile(f, strings.TrimSuffix(text, ";;"))
	if err != nil {
		return err
	}
	lines, err := use(f, e)
	t.sayLines(lines)
	return err
}

func (t *terminal) print(text string) error {
	return t.sayValue(text, func(f *session.Frame, e *session.Expression) (session.Variable, error) {
		return t.session.Evaluate(f, "-", e)
	})
}

func (t *terminal) set(text string) error {
	// Other debuggers assign that way. Here it would change nothing, and still drop the future.
	if regexp.MustCompile(`^!?[\w'.()@]+\s*=`).MatchString(text) {
		return errors.New("`=` compares; assign to a reference with `:=`, and to a field or an element with `<-`")
	}
	return t.sayValue(text, t.session.Set)
}

func (t *terminal) sayValue(text string, evaluate func(*session.Frame, *session.Expression) (session.Variable, error)) error {
	return t.withExpression(text, func(f *session.Frame, e *session.Expression) ([]string, error) {
		v, err := evaluate(f, e)
		if err != nil {
			return nil, err
		}
		return []string{v.String()}, nil
	})
}

func (t *terminal) inspect(text string) error { return t.withExpression(text, t.session.Inspect) }

func (t *terminal) addPrinter(text string) error {
	subject, err := t.session.AddPrinter(t.selected(), text)
	if err == nil {
		t.say("%s prints the values of type %s.", text, subject)
	}
	return err
}

func (t *terminal) dispatch(text string) error {
	hash := strings.LastIndexByte(text, '#')
	if hash <= 0 || hash == len(text)-1 {
		return errors.New("the form is: dispatch EXPR#m")
	}
	return t.withExpression(text[:hash], func(f *session.Frame, e *session.Expression) ([]string, error) {
		return t.session.Dispatch(f, e, strings.TrimSpace(text[hash+1:]))
	})
}

func (t *terminal) graph(argument string) error {
	text, path := splitPath(argument)
	draw := map[string]func(*graph.Graph) string{".svg": (*graph.Graph).SVG, ".dot": (*graph.Graph).DOT}[filepath.Ext(path)]
	if text == "" || draw == nil {
		return errors.New("the form is: graph EXPR FILE, where FILE ends in .svg or .dot")
	}
	return t.withExpression(text, func(f *session.Frame, e *session.Expression) ([]string, error) {
		g, err := t.session.Graph(f, e)
		if err != nil {
			return nil, err
		}
		if err := safefile.Write(path, []byte(draw(g))); err != nil {
			// The error names a temporary file.
			return nil, fmt.Errorf("cannot write %s: %w", path, cmp.Or(errors.Unwrap(err), err))
		}
		line := fmt.Sprintf("Wrote %s. Blocks: %d", path, len(g.Nodes))
		if g.IsCut {
			line += ", and more that are left out"
		}
		return []string{line}, nil
	})
}

// splitPath takes the last word, or the last quoted text, off an argument.
func splitPath(argument string) (rest, path string) {
	separators := " \t"
	if unquoted, isQuoted := strings.CutSuffix(argument, `"`); isQuoted {
		argument, separators = unquoted, `"`
	}
	start := strings.LastIndexAny(argument, separators)
	return strings.TrimSpace(argument[:max(start, 0)]), argument[start+1:]
}
