package source

import (
	"cmp"
	"slices"
)

// This file implements line directives. A tool that generates code writes
//
//	# 12 "lexer.mll"
//
// to say that the next line comes from line 12 of lexer.mll. Spans and [Position] stay those of
// the text that was read, which excerpts and the debugger show. Whatever reports a place by its
// file and line asks for its [Origin].

// A LineDirective gives the file and the number of one line. The lines after it count on from there.
type LineDirective struct {
	From int // the line of the text that follows the directive
	Name string
	Line int
}

// AddLineDirective records a directive. Only the lexer can tell one from the inside of a string
// or a comment, so it adds them as it meets them. To add one again changes nothing.
func (f *File) AddLineDirective(d LineDirective) {
	f.directivesLock.Lock()
	defer f.directivesLock.Unlock()
	i, known := slices.BinarySearchFunc(f.directives, d.From, compareFrom)
	if !known {
		f.directives = slices.Insert(f.directives, i, d)
	}
}

func compareFrom(d LineDirective, line int) int { return cmp.Compare(d.From, line) }

// LineDirectives lists those that the lexer has met, in the order of the text.
func (f *File) LineDirectives() []LineDirective {
	f.directivesLock.Lock()
	defer f.directivesLock.Unlock()
	return slices.Clone(f.directives)
}

// origin returns the file and the number that a line of the text is reported under.
func (f *File) origin(line int) (name string, number int) {
	f.directivesLock.Lock()
	defer f.directivesLock.Unlock()
	following, _ := slices.BinarySearchFunc(f.directives, line+1, compareFrom)
	if following == 0 {
		return f.Name, line
	}
	d := f.directives[following-1]
	return d.Name, d.Line + line - d.From
}

// An Origin is a span as it is reported, under any line directives.
type Origin struct {
	File        string
	From, Until Position
}

// Origin returns where s comes from. It is zero for the zero Span.
func (s Span) Origin() Origin {
	if s.File == nil {
		return Origin{}
	}
	from, until := s.From(), s.Until()
	var name string
	name, from.Line = s.File.origin(from.Line)
	_, until.Line = s.File.origin(until.Line)
	return Origin{name, from, until}
}
