// Package reduce rewrites terms of the ς-calculus one step at a time, by the primitive
// semantics of the slides "Les langages à objets":
//
//	o.l             ⇝  b{x ← o}                  where o is [..., l = ς(x) b, ...]
//	o.l ⇐ ς(y) c    ⇝  [..., l = ς(y) c, ...]
//
// An operator or an "if" is also a step. Nothing is reduced under a binder, so a closed term
// stays closed, and only closed terms are substituted.
//
// Invariant: a term that is printed or stepped has at most MaxSize parts, which bounds the
// time and the memory of a step.
package reduce

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"slices"
)

// MaxSize bounds the parts of a term. A step can square their number.
const MaxSize = 100_000

// The reasons for which a reduction ends without a value.
var (
	ErrStuck        = errors.New("stuck")
	ErrTooManySteps = errors.New("the term is not a value yet")
	ErrTooLarge     = fmt.Errorf("the term has more than %d parts", MaxSize)
)

// Trace writes a closed term, and then a line for each of its steps, up to maxSteps. It returns
// nil if they end in a value. If the term is stuck, the last line says why.
func Trace(out io.Writer, t *Term, maxSteps int64) error {
	p := printer{bufio.NewWriter(out)}
	ending := p.trace(t, maxSteps)
	if errors.Is(ending, ErrStuck) {
		p.words(ending.Error(), "\n")
	}
	err := p.Flush()
	if err != nil {
		return err
	}
	return ending
}

func (p printer) trace(t *Term, maxSteps int64) error {
	prefix := "  "
	for steps := int64(0); ; steps++ {
		if t.size > MaxSize {
			return ErrTooLarge
		}
		p.words(prefix)
		p.term(t)
		err := p.WriteByte('\n')
		if err != nil || t.isValue() {
			return err
		}
		t, err = step(t)
		if err != nil {
			return err
		}
		if steps == maxSteps {
			return ErrTooManySteps
		}
		prefix = "⇝ "
	}
}

func stuck(format string, args ...any) error {
	return fmt.Errorf("%w: %s", ErrStuck, fmt.Sprintf(format, args...))
}

// step reduces a closed term that is not a value: its first operand that is not one, or else itself.
func step(t *Term) (*Term, error) {
	operands := t.parts
	if t.form == conditional {
		operands = t.parts[:1]
	}
	i := slices.IndexFunc(operands, func(operand *Term) bool { return !operand.isValue() })
	if i < 0 {
		return contract(t)
	}
	reduced, err := step(operands[i])
	if err != nil {
		return nil, err
	}
	result := *t
	result.parts = slices.Clone(t.parts)
	result.parts[i] = reduced
	return sized(result), nil
}

// contract applies the rule for a term whose operands are values.
func contract(t *Term) (*Term, error) {
	first := t.parts[0]
	switch t.form {
	case invocation:
		i, err := first.position(t.text)
		if err != nil {
			return nil, err
		}
		return first.methods[i].Body.substitute(first.methods[i].Self, first), nil
	case update:
		i, err := first.position(t.methods[0].Label)
		if err != nil {
			return nil, err
		}
		methods := slices.Clone(first.methods)
		methods[i] = t.methods[0]
		return Object(methods...), nil
	case conditional:
		if first.form != boolean {
			return nil, stuck("the condition is not a boolean")
		}
		if first.number != 0 {
			return t.parts[1], nil
		}
		return t.parts[2], nil
	}
	if first.form != integer || t.parts[1].form != integer {
		return nil, stuck("an operand of %s is not an integer", t.text)
	}
	return calculate(t.text, first.number, t.parts[1].number)
}

// position returns the index of a label among the methods of a value.
func (t *Term) position(label string) (int, error) {
	i := slices.IndexFunc(t.methods, func(m Method) bool { return m.Label == label })
	if i < 0 {
		return 0, stuck("no label %s", label)
	}
	return i, nil
}

func calculate(operator string, a, b int64) (*Term, error) {
	switch operator {
	case "+":
		return Integer(a + b), nil
	case "-":
		return Integer(a - b), nil
	case "*":
		return Integer(a * b), nil
	case "==":
		return Boolean(a == b), nil
	case "<":
		return Boolean(a < b), nil
	}
	if b == 0 {
		return nil, stuck("division by zero")
	}
	if operator == "/" {
		return Integer(a / b), nil
	}
	return Integer(a % b), nil
}
