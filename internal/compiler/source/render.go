package source

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/text/width"
)

// Style says how diagnostics are rendered.
type Style struct {
	Colour bool // use ANSI escapes
}

const (
	bold    = "1"
	red     = "1;31"
	magenta = "1;35"
	cyan    = "1;36"

	maxMessageWidth = 1000 // bytes of a line, which may quote a huge name
	maxExcerptLines = 7
	maxExcerptWidth = 160 // bytes of a line that are shown
	excerptContext  = 40  // of which this many come before the fault
)

func (s Style) paint(colour, text string) string {
	if !s.Colour {
		return text
	}
	return "\x1b[" + colour + "m" + text + "\x1b[0m"
}

// Render gives the place, the source there, the message, the hints and the
// notes, each ending with a newline. No control character of the source gets through.
func (d *Diagnostic) Render(style Style) string {
	heading, colour := "Error", red
	label := strconv.Itoa(int(d.Warning))
	if name := d.Warning.Name(); name != "" {
		label += " [" + name + "]"
	}
	switch {
	case d.Severity == SeverityWarning && d.Warning == 0:
		heading, colour = "Warning", magenta
	case d.Severity == SeverityWarning:
		heading, colour = "Warning "+label, magenta
	case d.Warning != 0:
		heading = "Error (warning " + label + ")"
	}
	var out strings.Builder
	style.writePlace(&out, d.Span, colour)
	out.WriteString(style.paint(colour, heading) + ": " + indented(d.Message))
	for _, hint := range d.Hints {
		out.WriteString(style.paint(cyan, "Hint") + ": " + indented(hint))
	}
	for _, note := range d.Notes {
		style.writePlace(&out, note.Span, cyan)
		out.WriteString("  " + indented(note.Message))
	}
	return out.String()
}

// indented indents a message's further lines, as editors expect.
func indented(message string) string {
	lines := strings.Split(strings.TrimRight(message, "\n"), "\n")
	for i, line := range lines {
		if len(line) > maxMessageWidth {
			line = strings.ToValidUTF8(line[:maxMessageWidth], "") + "..."
		}
		lines[i] = Printable(line)
	}
	return strings.Join(lines, "\n       ") + "\n"
}

// Printable makes one line of text safe for a terminal: a tab becomes a space,
// and a character that controls the display becomes U+FFFD.
func Printable(text string) string {
	return strings.Map(func(r rune) rune {
		switch {
		case r == '\t':
			return ' '
		case unicode.IsControl(r), unicode.In(r, unicode.Bidi_Control, unicode.Zl, unicode.Zp):
			return utf8.RuneError
		}
		return r
	}, text)
}

func (s Style) writePlace(out *strings.Builder, span Span, colour string) {
	if span.IsZero() {
		return
	}
	out.WriteString(s.paint(bold, Printable(span.String())) + ":\n")
	if span.End == 0 {
		return
	}
	from, until := span.From(), span.Until()
	number := func(line int) int {
		_, reported := span.File.origin(line)
		return reported
	}
	gutter := len(strconv.Itoa(max(number(from.Line), number(until.Line))))
	if from.Line == until.Line {
		before, marked, after := cutLine(span.File.Line(from.Line), from.Column, until.Column)
		fmt.Fprintf(out, "%d | %s\n", number(from.Line), before+marked+after)
		carets := strings.Repeat("^", max(1, displayWidth(marked)))
		out.WriteString(strings.Repeat(" ", gutter+len(" | ")+displayWidth(before)) + s.paint(colour, carets) + "\n")
		return
	}
	for line := from.Line; line <= until.Line; line++ {
		if line == from.Line+maxExcerptLines/2 && until.Line-from.Line >= maxExcerptLines {
			out.WriteString("...\n")
			line = until.Line - maxExcerptLines/2 + 1
		}
		_, _, text := cutLine(span.File.Line(line), 0, 0)
		fmt.Fprintf(out, "%*d | %s\n", gutter, number(line), text)
	}
}

// cutLine splits a line around the bytes from start to end, and keeps only a window of a long one.
func cutLine(line string, start, end int) (before, marked, after string) {
	first, last := 0, len(line)
	if len(line) > maxExcerptWidth {
		first = max(0, start-excerptContext)
		last = min(len(line), first+maxExcerptWidth)
	}
	end = min(end, last)
	clean := func(text string) string { return Printable(strings.ToValidUTF8(text, "")) }
	before, marked, after = clean(line[first:start]), clean(line[start:end]), clean(line[end:last])
	if first > 0 {
		before = "..." + before
	}
	if last < len(line) {
		after += "..."
	}
	return before, marked, after
}

// displayWidth counts the terminal columns that text takes.
func displayWidth(text string) int {
	columns := 0
	for _, r := range text {
		switch kind := width.LookupRune(r).Kind(); {
		case unicode.In(r, unicode.Mn, unicode.Me, unicode.Cf):
		case kind == width.EastAsianWide || kind == width.EastAsianFullwidth:
			columns += 2
		default:
			columns++
		}
	}
	return columns
}

// Excerpt returns a line, or a window of a long one, made safe for a terminal, and the
// carets that go under its bytes from start to end.
func Excerpt(line string, start, end int) (text, carets string) {
	before, marked, after := cutLine(line, min(start, len(line)), end)
	return before + marked + after, strings.Repeat(" ", displayWidth(before)) + strings.Repeat("^", max(1, displayWidth(marked)))
}
