// Package source holds what every phase of the compiler shares: decoded files,
// spans in them, diagnostics and their rendering, and warning specifications.
//
// A File's text is immutable and has "\n" line ends, whatever was on disk.
// Spans are byte offsets into that text.
package source

import (
	"sort"
	"strings"
	"sync"
)

// ToplevelName is the name of a File that was typed at a prompt.
const ToplevelName = "//toplevel//"

// File is one decoded source text. It is safe for concurrent use.
type File struct {
	Name string
	Text string

	// Latin1 tells that Text was converted from one byte a character.
	Latin1 bool
	// Edition gives the syntax to read Text in.
	Edition Edition
	// Objective tells that Text is in the dialect of .oml files, whatever Name says.
	Objective bool
	// Budget, unless nil, is that of the compilation that reads the file, which alone may use it.
	Budget *Budget

	indexOnce  sync.Once
	lineStarts []int32

	directivesLock sync.Mutex
	directives     []LineDirective // in order of From
}

// NewFile wraps text that is already clean. Use Decode for bytes from outside.
func NewFile(name, text string) *File {
	return &File{Name: name, Text: text}
}

// Position is a place in a file: a line counted from 1 and a column in bytes
// counted from 0, as OCaml counts them.
type Position struct {
	Line, Column int
}

func (f *File) lines() []int32 {
	f.indexOnce.Do(func() {
		f.lineStarts = make([]int32, 1, strings.Count(f.Text, "\n")+1)
		for offset := 0; ; {
			next := strings.IndexByte(f.Text[offset:], '\n')
			if next < 0 {
				return
			}
			offset += next + 1
			f.lineStarts = append(f.lineStarts, int32(offset))
		}
	})
	return f.lineStarts
}

// Position converts a byte offset.
func (f *File) Position(offset int) Position {
	starts := f.lines()
	line := max(1, sort.Search(len(starts), func(i int) bool { return int(starts[i]) > offset }))
	return Position{Line: line, Column: offset - int(starts[line-1])}
}

// LineCount is the number of lines; a final newline starts no new one.
func (f *File) LineCount() int {
	if strings.HasSuffix(f.Text, "\n") {
		return len(f.lines()) - 1
	}
	return len(f.lines())
}

// LineSpan covers a line without its newline. It is zero if there is no such line.
func (f *File) LineSpan(line int) Span {
	starts := f.lines()
	if line < 1 || line > len(starts) {
		return Span{}
	}
	end := len(f.Text)
	if line < len(starts) {
		end = int(starts[line]) - 1
	}
	return f.Span(int(starts[line-1]), end)
}

// Line returns a line without its newline, or "" if there is no such line.
func (f *File) Line(line int) string { return f.LineSpan(line).Text() }

// Span covers the bytes from start up to end.
func (f *File) Span(start, end int) Span {
	return Span{File: f, Start: int32(start), End: int32(end)}
}

// Span is a range of bytes in a file. The zero Span is nowhere.
type Span struct {
	File       *File
	Start, End int32
}

// IsZero reports whether the span is nowhere.
func (s Span) IsZero() bool { return s.File == nil }

// Generated returns the place of code that a front end adds at s, and that the user did not write.
// The debugger does not stop in such code, nor list its variables.
func (s Span) Generated() Span { return Span{File: s.File, Start: s.Start, End: s.Start} }

// IsGenerated reports whether the span is empty, and does not stand for a whole file or nowhere.
func (s Span) IsGenerated() bool { return s.Start == s.End && s.Start > 0 }

// To covers s, last and all that lies between them.
func (s Span) To(last Span) Span {
	if s.File == nil {
		return last
	}
	if s.File != last.File {
		return s
	}
	return Span{File: s.File, Start: min(s.Start, last.Start), End: max(s.End, last.End)}
}

// Contains reports whether inner lies within s.
func (s Span) Contains(inner Span) bool {
	return s.File == inner.File && s.Start <= inner.Start && inner.End <= s.End
}

// Text returns the source that the span covers.
func (s Span) Text() string {
	if s.File == nil {
		return ""
	}
	return s.File.Text[s.Start:s.End]
}

// FileName returns the name of the span's file, or "" if it has none.
func (s Span) FileName() string {
	if s.File == nil {
		return ""
	}
	return s.File.Name
}

// From returns the position of the first byte.
func (s Span) From() Position {
	if s.File == nil {
		return Position{}
	}
	return s.File.Position(int(s.Start))
}

// Until returns the position just past the last byte.
func (s Span) Until() Position {
	if s.File == nil {
		return Position{}
	}
	return s.File.Position(int(s.End))
}
