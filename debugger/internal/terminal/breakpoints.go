package terminal

import (
	"errors"
	"fmt"
	"strconv"
	"strings"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
)

// This file has the commands that say where the program is to stop.

func (t *terminal) setBreakpoint(argument string) error {
	where, condition, hasCondition := strings.Cut(argument+" ", " if ")
	trigger := session.Trigger{Condition: strings.TrimSpace(condition)}
	if hasCondition && trigger.Condition == "" {
		return errNoCondition
	}
	return t.announce(t.breakAt(strings.TrimSpace(where), trigger))
}

var errNoCondition = errors.New("a condition must follow `if`")

func (t *terminal) setLogpoint(argument string) error {
	where, rest := splitWord(argument)
	text, condition, err := splitCondition(rest)
	if err != nil {
		return err
	}
	if text == "" {
		return errors.New("the form is: log PLACE EXPR")
	}
	message := []session.Piece{{Text: text, IsExpression: true}}
	return t.announce(t.breakAt(where, session.Trigger{Condition: condition, Message: message}))
}

func (t *terminal) showLog(b *session.Breakpoint, at *session.Frame, text string) {
	t.say("%s, %s: %s", b.Title(), at, text)
}

// splitCondition reads EXPR [if EXPR]. An `if` that has its `then` belongs to an expression.
func splitCondition(argument string) (text, condition string, err error) {
	var unmatched []source.Span
	for _, word := range syntax.Words(source.NewFile("", argument)) {
		switch text := word.Span.Text(); {
		case text == "if":
			unmatched = append(unmatched, word.Span)
		case text == "then" && len(unmatched) > 0:
			unmatched = unmatched[:len(unmatched)-1]
		}
	}
	if len(unmatched) == 0 {
		return argument, "", nil
	}
	condition = strings.TrimSpace(argument[unmatched[0].End:])
	if condition == "" {
		return "", "", errNoCondition
	}
	return strings.TrimSpace(argument[:unmatched[0].Start]), condition, nil
}

func (t *terminal) breakAt(where string, trigger session.Trigger) (*session.Breakpoint, error) {
	at, isLocation, err := t.parseLocation(where)
	switch {
	case err != nil:
		return nil, err
	case isLocation:
		return t.session.BreakAt(at, trigger)
	default:
		return t.session.BreakOn(where, trigger)
	}
}

// parseLocation reads LINE or FILE:LINE, and then any :COLUMN.
func (t *terminal) parseLocation(text string) (at session.Location, isLocation bool, err error) {
	if colon := strings.LastIndexByte(text, ':'); colon >= 0 {
		at.Column, err = parseCount(text[colon+1:], 0)
		if err == nil {
			at.File, at.Line, isLocation, err = t.parseLine(text[:colon])
		}
		if isLocation {
			return at, true, err
		}
	}
	at.Column = session.AnyColumn
	at.File, at.Line, isLocation, err = t.parseLine(text)
	return at, isLocation, err
}

func (t *terminal) until(where string) error {
	at, isLocation, err := t.parseLocation(where)
	if err != nil {
		return err
	}
	if !isLocation {
		return fmt.Errorf("%q is not a line: the form is until LINE, or until FILE:LINE", where)
	}
	stop, err := t.session.Until(at, session.Forward)
	if err == nil {
		t.report(stop)
	}
	return err
}

func (t *terminal) announce(b *session.Breakpoint, err error) error {
	if err == nil {
		t.say("%s", b)
	}
	return err
}

func (t *terminal) watch(argument string) error {
	text, condition, err := splitCondition(argument)
	if err != nil {
		return err
	}
	target, err := t.session.ParseWatch(t.selected(), text)
	if err != nil {
		return err
	}
	return t.announce(t.session.WatchIf(target, session.Trigger{Condition: condition}))
}

func (t *terminal) catch(name string) error { return t.announce(t.session.Catch(name)) }

func (t *terminal) breakpoints(string) error {
	all := t.session.Breakpoints()
	if len(all) == 0 {
		t.say("There are no breakpoints, watches or catches.")
	}
	for _, b := range all {
		hits, err := t.session.Hits(b)
		if err != nil {
			return err
		}
		line := b.String()
		if hits > 0 {
			line += ", hit " + times(hits)
		}
		if b.Ignored() > 0 {
			line += ", to pass " + times(b.Ignored())
		}
		t.say("%s", line)
	}
	return nil
}

func times(count int64) string {
	if count == 1 {
		return "once"
	}
	return strconv.FormatInt(count, 10) + " times"
}

func (t *terminal) ignore(argument string) error {
	first, second := splitWord(argument)
	if second == "" {
		return errors.New("the form is: ignore N COUNT")
	}
	number, err := parseCount(first, 0)
	if err != nil {
		return err
	}
	count, err := parseCount(second, 0)
	if err != nil {
		return err
	}
	b, err := t.session.Ignore(number, int64(count))
	if err == nil {
		t.say("%s will pass %s.", b.Title(), times(b.Ignored()))
	}
	return err
}

func (t *terminal) delete(argument string) error {
	if argument != "" {
		number, err := parseCount(argument, 0)
		if err != nil {
			return err
		}
		return t.session.Delete(number)
	}
	for _, b := range t.session.Breakpoints() {
		if err := t.session.Delete(b.Number); err != nil {
			return err
		}
	}
	return nil
}
