package session

import (
	"fmt"
	"regexp"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/internal/show"
)

// This file is what a breakpoint may be given besides its places: a condition, a rule on the
// number of the hit, and a message.

// A Trigger says when a breakpoint acts, and how. With the zero value it always stops.
type Trigger struct {
	Condition string
	// Hits chooses among the hits by their numbers, as in "3", ">= 3" or "% 3". A hit is a time
	// that the condition holds. The first is the first after the breakpoint was set.
	Hits string
	// Message, unless nil, goes to Config.OnLog, and the program does not stop.
	Message []Piece
}

// A Piece of a message is text, or an expression whose value is shown.
type Piece struct {
	Text         string
	IsExpression bool
}

func (b *Breakpoint) setTrigger(trigger Trigger) (err error) {
	b.rule, err = parseHitRule(trigger.Hits)
	if err != nil {
		return err
	}
	b.trigger = trigger
	b.sites = map[place]*site{}
	if trigger.Message != nil {
		b.What += " of "
	}
	for _, piece := range trigger.Message {
		b.What += piece.Text
	}
	if trigger.Condition != "" {
		b.What += " if " + trigger.Condition
	}
	return nil
}

// A hitRule says whether the hit with a number counts. If it is nil, all do.
type hitRule func(number int64) bool

func parseHitRule(text string) (hitRule, error) {
	if strings.TrimSpace(text) == "" {
		return nil, nil
	}
	parts := regexp.MustCompile(`^\s*(=|==|>|>=|<|<=|%|)\s*([0-9]{1,18})\s*$`).FindStringSubmatch(text)
	if parts == nil {
		return nil, fmt.Errorf("%q is not a hit count, such as 3, >= 3 or %% 3", text)
	}
	relation := parts[1]
	n, _ := strconv.ParseInt(parts[2], 10, 64) // the pattern allows only what fits
	return func(number int64) bool {
		switch {
		case number < 1: // before the breakpoint was set
			return false
		case relation == ">":
			return number > n
		case relation == ">=":
			return number >= n
		case relation == "<":
			return number < n
		case relation == "<=":
			return number <= n
		case relation == "%":
			return n > 0 && number%n == 0
		default:
			return number == n
		}
	}, nil
}

func (rule hitRule) admits(number int64) bool { return rule == nil || rule(number) }

// A site holds the expressions of a trigger, as compiled for one place.
type site struct {
	condition *Expression   // or nil
	message   []*Expression // by piece; nil for text
}

func (s *Session) compileSite(at place, trigger Trigger) (compiled *site, err error) {
	compiled = &site{message: make([]*Expression, len(trigger.Message))}
	if trigger.Condition != "" {
		compiled.condition, err = s.compileCondition(at, trigger.Condition)
		if err != nil {
			return nil, err
		}
	}
	for i, piece := range trigger.Message {
		if !piece.IsExpression {
			continue
		}
		scope := s.scopeAt(at)
		if scope == nil {
			continue // it will be read as a path, in each frame
		}
		compiled.message[i], err = s.compileForPlace(scope, piece.Text, true)
		if err != nil {
			return nil, err
		}
	}
	return compiled, nil
}

// messageText words the message of a logpoint that a frame has reached.
func (s *Session) messageText(b *Breakpoint, f *Frame) string {
	compiled := b.sites[placeOf(f.activation.Frame)]
	var text strings.Builder
	for i, piece := range b.trigger.Message {
		if !piece.IsExpression {
			text.WriteString(piece.Text)
			continue
		}
		value, err := s.pieceText(f, piece, compiled.message[i])
		if err != nil {
			value = "<" + err.Error() + ">"
		}
		text.WriteString(value)
	}
	return text.String()
}

func (s *Session) pieceText(f *Frame, piece Piece, e *Expression) (text string, err error) {
	if e == nil {
		e, err = s.compilePath(f, piece.Text)
		if err != nil {
			return "", err
		}
	}
	e, _, err = s.inFrame(f, e)
	if err != nil {
		return "", err
	}
	return s.valueText(f, e)
}

// valueText words the value of an expression during a motion, which Interrupt ends as a whole.
func (s *Session) valueText(f *Frame, e *Expression) (text string, err error) {
	err = s.printing(f, e, func(p *show.Printer, v show.Value) error {
		text = p.Line(v)
		return nil
	})
	return text, err
}
