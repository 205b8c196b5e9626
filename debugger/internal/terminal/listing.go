package terminal

import (
	"errors"
	"fmt"
	"strings"

	"github.com/omlvm/omlvm/debugger/internal/session"
	"github.com/omlvm/omlvm/internal/compiler/source"
)

// selected returns the selected frame, or nil if the program is not paused.
func (t *terminal) selected() *session.Frame {
	f, _ := t.session.Frame(t.frame)
	return f
}

func (t *terminal) backtrace(argument string) error {
	const usual = 50
	count, err := parseCount(argument, usual)
	if err != nil {
		return err
	}
	b, err := t.session.Backtrace(count)
	if err != nil {
		return err
	}
	for _, line := range b.Lines {
		if line.Omitted > 0 {
			t.say("     ... and %d more tail calls", line.Omitted)
		}
		if line.IsReplaced || line.IsHandler {
			t.say("     %s", line)
		} else {
			t.say("%s#%d %s", marker(line.Frame.Number == t.frame), line.Frame.Number, line)
		}
		if line.LacksEarlier {
			t.say("     ... and earlier tail calls")
		}
	}
	if b.More > 0 {
		t.say("... and %d more; `backtrace N` shows N frames", b.More)
	}
	if b.LacksTailCalls {
		t.say("Note: the frames that tail calls replaced are left out, since finding them would take long here.")
	}
	return nil
}

func marker(isCurrent bool) string {
	if isCurrent {
		return "> "
	}
	return "  "
}

func (t *terminal) shiftFrame(argument string, sign int) error {
	count, err := parseCount(argument, 1)
	if err == nil {
		_, err = t.session.Frame(0)
	}
	if err != nil {
		return err
	}
	number := max(0, min(t.frame+sign*count, t.session.CountFrames()-1))
	switch {
	case number != t.frame || count == 0:
		return t.enterFrame(number)
	case sign > 0:
		return errors.New("this is the outermost frame")
	default:
		return errors.New("this is the innermost frame")
	}
}

func (t *terminal) selectFrame(argument string) error {
	number, err := parseCount(argument, t.frame)
	if err != nil {
		return err
	}
	return t.enterFrame(number)
}

func (t *terminal) enterFrame(number int) error {
	f, err := t.session.Frame(number)
	if err != nil {
		return err
	}
	t.frame, t.listed = number, listing{}
	t.say("#%d %s", f.Number, f)
	t.showPlace(f)
	return nil
}

// showPlace prints the line of a frame or, if it has no source, the instruction.
func (t *terminal) showPlace(f *session.Frame) {
	if f.Span.IsZero() {
		t.showInstruction(f)
	} else {
		t.showLines(f.Span.File, f.Line, f.Line, f)
	}
}

func (t *terminal) showInstruction(f *session.Frame) {
	function, pc := f.Code()
	t.say("> %4d  %s", pc, t.session.Program().FormatInstruction(function, pc))
}

// A listing is where the last list command left off.
type listing struct {
	file *source.File
	next int
}

func (t *terminal) list(argument string) error {
	const around = 5
	f, at := t.selected(), t.listed
	switch file, line, isLine, err := t.parseLine(argument); {
	case err != nil:
		return err
	case isLine:
		at = listing{file, max(line-around, 1)}
	case argument != "":
		return fmt.Errorf("%q is neither LINE nor FILE:LINE", argument)
	case at.file != nil:
	case f != nil && !f.Span.IsZero():
		at = listing{f.Span.File, max(f.Line-around, 1)}
	case f != nil && f.File != "":
		return fmt.Errorf("%s is library code, whose source is not in the program; `disassemble` lists it", f.Name)
	default:
		at.file, err = t.currentFile()
		if err != nil {
			return err
		}
		at.next = 1
	}
	if at.next > at.file.LineCount() {
		return fmt.Errorf("%s has %d lines", at.file.Name, at.file.LineCount())
	}
	last := min(at.next+2*around, at.file.LineCount())
	t.showLines(at.file, at.next, last, f)
	t.listed = listing{at.file, last + 1}
	return nil
}

// showLines prints lines of a file, and marks the expression of a frame among them.
func (t *terminal) showLines(file *source.File, first, last int, f *session.Frame) {
	if !t.noted[file] {
		t.noted[file] = true
		if _, how := t.session.Locate(file); how != "" {
			t.say("Note: %s %s, so this is the text that the program holds.", file.Name, how)
		}
	}
	digits := len(fmt.Sprint(last))
	for line := first; line <= last; line++ {
		gutter := fmt.Sprintf("%*d | ", digits, line)
		if f == nil || f.Span.File != file || f.Line != line {
			text, _ := source.Excerpt(file.Line(line), 0, 0)
			t.say("%s%s", gutter, text)
			continue
		}
		start := f.Span.From().Column
		text, carets := source.Excerpt(file.Line(line), start, start+int(f.Span.End-f.Span.Start))
		t.say("%s%s", gutter, text)
		t.say("%s%s", strings.Repeat(" ", len(gutter)), carets)
	}
}

func (t *terminal) disassemble(string) error {
	f, err := t.session.Frame(t.frame)
	if err != nil {
		return err
	}
	function, current := f.Code()
	t.say("%s:", f.Name)
	line := int32(0)
	for pc := range int32(len(function.Code)) {
		if place, found := function.Debug.PlaceAt(pc); found && place.Line != line && !f.Span.IsZero() {
			line = place.Line
			t.showLines(f.Span.File, int(line), int(line), nil)
		}
		t.say("%s%4d  %s", marker(pc == current), pc, t.session.Program().FormatInstruction(function, pc))
	}
	return nil
}
