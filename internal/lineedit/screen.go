package lineedit

// This file draws a text after its prompt.
//
// The text is cut into rows as the terminal will wrap it. To draw it again, the cursor goes back
// to the end of the prompt and all that follows is erased; the prompt itself is never touched. The
// cursor cannot go above the window, so a text that is taller shows only the rows around the cursor.

import (
	"fmt"
	"io"
	"os"
	"strings"
	"unicode"
	"unicode/utf8"

	"golang.org/x/term"
	"golang.org/x/text/width"
)

const tabStop = 8

type position struct{ row, column int }

type screen struct {
	out  io.Writer
	size func() (columns, rows int)
	err  error // of the first write that failed

	start, indent int      // the columns at which the first line and the others begin
	cursor        position // the row counts from the prompt's
	top           int      // the first row of the text that is shown
}

func terminalSize() (columns, rows int) {
	columns, rows, err := term.GetSize(int(os.Stdout.Fd()))
	if err != nil || columns == 0 || rows == 0 {
		return 80, 24
	}
	return columns, rows
}

func (s *screen) write(text string) {
	if s.err == nil && text != "" {
		_, s.err = io.WriteString(s.out, text)
	}
}

// startAt begins a text after a prompt of some width that has been written.
func (s *screen) startAt(promptWidth, indent int) {
	columns, _ := s.size()
	s.start = promptWidth % columns
	if s.start == 0 && promptWidth > 0 {
		s.write("\r\n") // the terminal has not wrapped yet
	}
	s.indent = min(indent, columns-1)
	s.cursor = position{0, s.start}
	s.top = 0
}

// restart writes the prompt again, at the start of a row.
func (s *screen) restart(prompt string) {
	s.write(prompt)
	s.startAt(visibleWidth(prompt), visibleWidth(prompt))
}

func (s *screen) clear() { s.write("\x1b[H\x1b[2J") }

// A row is what one row of the window shows.
type row struct {
	text  []byte
	wraps bool // the terminal goes on to the next row by itself
}

// layOut cuts a text into rows, and finds its cursor and its end in them.
func (s *screen) layOut(b buffer, columns int) (rows []row, cursor, end position) {
	rows = []row{{}}
	end.column = s.start
	newRow := func(wraps bool) {
		rows[end.row].wraps = wraps
		rows = append(rows, row{})
		end = position{end.row + 1, 0}
	}
	put := func(r rune) {
		if end.column+runeWidth(r) > columns {
			newRow(true)
		}
		rows[end.row].text = utf8.AppendRune(rows[end.row].text, r)
		end.column += runeWidth(r)
	}
	here := func() position {
		if end.column == columns {
			newRow(true)
		}
		return end
	}
	for offset, r := range b.String() {
		if offset == b.cursor {
			cursor = here()
		}
		shown := appearance(r, end.column)
		if r == '\n' {
			newRow(false)
			shown = strings.Repeat(" ", s.indent)
		}
		for _, part := range shown {
			put(part)
		}
	}
	end = here()
	if b.atEnd() {
		cursor = end
	}
	return rows, cursor, end
}

// appearance returns the printable text that shows a character at a column.
func appearance(r rune, column int) string {
	switch {
	case r == '\t':
		return strings.Repeat(" ", tabStop-column%tabStop)
	case r < ' ' || r == '\x7f':
		return "^" + string(r^'@')
	case unicode.IsControl(r):
		return string(utf8.RuneError)
	}
	return string(r)
}

// draw shows a text in place of the one before.
func (s *screen) draw(b buffer) {
	columns, height := s.size()
	rows, cursor, end := s.layOut(b, columns)
	s.top = min(s.top, cursor.row-1, len(rows)-height)
	s.top = max(s.top, cursor.row-height+1, 0)
	if s.top > 0 {
		rows[s.top] = row{} // it shares its row with the prompt, and would not fit
	}
	shown := rows[s.top:min(len(rows), s.top+height)]
	output := s.replaceWith(shown)
	last := position{len(shown) - 1, end.column}
	if s.top+len(shown) < len(rows) {
		output += "\r"
		last.column = 0
	}
	s.cursor = position{cursor.row - s.top, cursor.column}
	s.write(output + motion(last, s.cursor))
}

// finish shows all of a text and a remark, and goes to the next row.
func (s *screen) finish(b buffer, remark string) {
	columns, _ := s.size()
	rows, _, _ := s.layOut(b, columns)
	s.write(s.replaceWith(rows) + remark + "\r\n")
}

// replaceWith returns the output that erases the text, and writes rows in its place.
func (s *screen) replaceWith(rows []row) string {
	var output strings.Builder
	output.WriteString(motion(s.cursor, position{0, s.start}) + "\x1b[J")
	for i, r := range rows {
		// A terminal wraps only when the next character comes.
		if i > 0 && (!rows[i-1].wraps || len(r.text) == 0) {
			output.WriteString("\r\n")
		}
		output.Write(r.text)
	}
	return output.String()
}

// motion returns the output that moves the cursor. Within a row it is relative, which
// is right even after a prompt whose width was misjudged.
func motion(from, to position) string {
	var output string
	if from.row != to.row {
		output = fmt.Sprintf("\x1b[%dA\r", from.row-to.row)
		from.column = 0
	}
	switch {
	case to.column > from.column:
		output += fmt.Sprintf("\x1b[%dC", to.column-from.column)
	case to.column < from.column:
		output += fmt.Sprintf("\x1b[%dD", from.column-to.column)
	}
	return output
}

// list writes words in columns.
func (s *screen) list(words []string) {
	const gap = 2
	columns, _ := s.size()
	widest := 0
	for _, word := range words {
		widest = max(widest, visibleWidth(word))
	}
	perRow := max(1, columns/(widest+gap))
	var output strings.Builder
	for i, word := range words {
		for _, r := range word {
			output.WriteString(appearance(r, 0))
		}
		if (i+1)%perRow == 0 || i == len(words)-1 {
			output.WriteString("\r\n")
		} else {
			output.WriteString(strings.Repeat(" ", widest+gap-visibleWidth(word)))
		}
	}
	s.write(output.String())
}

// visibleWidth returns the columns that a line of output takes. Escape sequences take none.
func visibleWidth(line string) int {
	column := 0
	for line != "" {
		r, size := utf8.DecodeRuneInString(line)
		switch r {
		case escape:
			size = sequenceLength(line)
		case '\t':
			column += tabStop - column%tabStop
		case '\b':
			column = max(0, column-1)
		default:
			column += runeWidth(r)
		}
		line = line[size:]
	}
	return column
}

// sequenceLength measures the escape sequence that starts a text.
func sequenceLength(text string) int {
	if len(text) < 2 {
		return len(text)
	}
	for i := 2; i < len(text); i++ {
		var ends bool
		switch text[1] {
		case '[':
			ends = endsSequence(text[i])
		case ']': // a title or a link
			ends = text[i] == '\a' || text[i] == '\\' && text[i-1] == escape
		case '(', ')': // a character set
			ends = true
		default:
			return 2
		}
		if ends {
			return i + 1
		}
	}
	return len(text)
}

func runeWidth(r rune) int {
	if unicode.In(r, unicode.Cc, unicode.Cf, unicode.Mn, unicode.Me) {
		return 0
	}
	switch width.LookupRune(r).Kind() {
	case width.EastAsianWide, width.EastAsianFullwidth:
		return 2
	}
	return 1
}
