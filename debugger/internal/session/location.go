package session

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"sort"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/syntax"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// This file finds where a breakpoint on a line stops. The first rule that gives a place wins:
//
//  1. At the statements that start the line.
//  2. At the line's first instruction in each function.
//  3. If the line is the head of a function or of a case, at the statement that it leads to.
//  4. If the line holds only names and constants, which have no instructions of their own, just
//     before the smallest expression around them.

// A Location is a place in the text of one of Sources.
type Location struct {
	File   *source.File
	Line   int
	Column int // in bytes from 0, or AnyColumn
}

// AnyColumn stands for a whole line.
const AnyColumn = -1

// A NoCodeError says that a breakpoint was asked for on a line where nothing runs.
type NoCodeError struct {
	File          *source.File
	Line, Nearest int // Nearest is 0 if the file has no code at all
}

func (e *NoCodeError) Error() string {
	why := fmt.Sprintf("line %d of %s has no code", e.Line, e.File.Name)
	if e.Line > e.File.LineCount() {
		why = fmt.Sprintf("there is no line %d: %s has %d lines", e.Line, e.File.Name, e.File.LineCount())
	}
	if e.Nearest == 0 {
		return why + ", and nothing in that file runs"
	}
	return fmt.Sprintf("%s; the nearest place to stop is %s:%d", why, e.File.Name, e.Nearest)
}

// A spot is a place at which the program can pause, with its text.
type spot struct {
	code.Place
	function int32
	// shown, unless zero, is the text that the spot stands for, by rule 4.
	shown source.Span
}

// A fileMap holds the spots of one file.
type fileMap struct {
	file       *source.File
	all        []spot         // in order of text
	byLine     map[int][]spot // by rules 1 and 2
	statements map[int][]spot // by line, those in the middle of one too
	words      []syntax.Word
}

func (s *Session) mapOf(file *source.File) *fileMap {
	if m := s.fileMaps[file]; m != nil {
		return m
	}
	m := &fileMap{file: file, byLine: map[int][]spot{}, statements: map[int][]spot{}, words: syntax.Words(file)}
	firsts := map[int][]spot{}
	index := int32(slices.Index(s.files, file))
	for i, f := range s.program.Functions {
		if f.Debug.File != index || f.Debug.Hidden {
			continue
		}
		starts := findLineStarts(f)
		for _, at := range spotsOf(int32(i), f) {
			line := int(at.Line)
			m.all = append(m.all, at)
			if at.Stop {
				m.statements[line] = append(m.statements[line], at)
			}
			if starts[at.PC] {
				m.byLine[line] = append(m.byLine[line], at)
			} else if !at.Stop {
				firsts[line] = append(firsts[line], at)
			}
		}
	}
	maps.Copy(firsts, m.byLine)
	m.byLine = firsts
	slices.SortStableFunc(m.all, func(a, b spot) int { return cmp.Compare(a.Start, b.Start) })
	s.fileMaps[file] = m
	return m
}

func spotsOf(index int32, f *code.Function) (spots []spot) {
	var statement code.Place
	for _, p := range interp.PlacesToPause(f) {
		// What runs after the statements inside it is the end of a construct, not its line.
		isEpilogue := !p.Stop && statement.Stop && covers(p, statement.Start, statement.End)
		if !isEpilogue {
			spots = append(spots, spot{Place: p, function: index})
		}
		if p.Stop {
			statement = p
		}
	}
	return spots
}

// covers reports whether the text of a place includes a range of offsets.
func covers(p code.Place, start, end int32) bool { return p.Start <= start && end <= p.End }

// onLine returns the spots of a breakpoint on a whole line, if it has any.
func (m *fileMap) onLine(line int) []spot {
	if spots := m.byLine[line]; spots != nil || line < 1 || line > m.file.LineCount() {
		return spots
	}
	span := m.file.LineSpan(line)
	first, end := m.wordFrom(span.Start), m.wordFrom(span.End)
	words := m.words[first:end]
	atom := slices.IndexFunc(words, isAtom)
	if atom < 0 {
		return nil
	}
	if isHead(words) {
		if body := m.bodyAfter(first, end); body != nil {
			return body
		}
	}
	return m.around(words[atom].Span)
}

func isAtom(w syntax.Word) bool { return w.IsAtom }

// wordFrom returns the index of the first word that starts at or after an offset.
func (m *fileMap) wordFrom(offset int32) int {
	return sort.Search(len(m.words), func(i int) bool { return m.words[i].Span.Start >= offset })
}

// isHead reports whether the words of a line may be those that come before a body.
func isHead(words []syntax.Word) bool {
	last := words[len(words)-1].Span.Text()
	return last == "=" || last == "->" || words[0].Span.Text() == "|"
}

// bodyAfter returns the spots of the statement that a range of words leads to, or nil.
func (m *fileMap) bodyAfter(first, end int) []spot {
	for end < len(m.words) && m.words[first].Span.Text() == "|" && m.words[end-1].Span.Text() != "->" {
		end++ // through the other alternatives of an or-pattern
	}
	after := m.words[end-1].Span.End
	i := slices.IndexFunc(m.all, func(at spot) bool { return at.Stop && at.Start >= after })
	if i < 0 || slices.ContainsFunc(m.words[end:m.wordFrom(m.all[i].Start)], isAtom) {
		return nil
	}
	return alike(m.all, m.all[i])
}

// around returns the spots of the smallest expression that holds a word, or nil.
func (m *fileMap) around(word source.Span) []spot {
	var smallest *spot
	for i, at := range m.all {
		isSmaller := smallest == nil || at.End-at.Start < smallest.End-smallest.Start
		if isSmaller && covers(at.Place, word.Start, word.End) {
			smallest = &m.all[i]
		}
	}
	if smallest == nil {
		return nil
	}
	spots := alike(m.all, *smallest)
	for i := range spots {
		spots[i].shown = word
	}
	return spots
}

// alike returns the spots that have the same text as one. The compiler may have copied code.
func alike(spots []spot, model spot) (found []spot) {
	for _, at := range spots {
		if at.Start == model.Start && at.End == model.End {
			found = append(found, at)
		}
	}
	return found
}

// choices returns the spots among which a column chooses, in order of column.
func (m *fileMap) choices(line int) []spot {
	spots := slices.Clone(m.statements[line])
	if spots == nil {
		spots = slices.Clone(m.onLine(line))
	}
	slices.SortStableFunc(spots, func(a, b spot) int { return cmp.Compare(a.Start, b.Start) })
	return spots
}

func (m *fileMap) locate(at spot) Location {
	if at.shown.IsZero() {
		return Location{m.file, int(at.Line), int(at.Column)}
	}
	from := at.shown.From()
	return Location{m.file, from.Line, from.Column}
}

// Locations lists, in order, all that can take a breakpoint from one line of a file to another.
func (s *Session) Locations(file *source.File, firstLine, lastLine int) (locations []Location) {
	m := s.mapOf(file)
	for line := max(firstLine, 1); line <= min(lastLine, file.LineCount()); line++ {
		for _, at := range m.choices(line) {
			if location := m.locate(at); location.Line == line {
				locations = append(locations, location)
			}
		}
	}
	return slices.Compact(locations)
}

// findLocation makes a breakpoint, which is not yet set. A column means the first statement
// from there on, or else the line's last.
func (s *Session) findLocation(wanted Location) (*Breakpoint, error) {
	m := s.mapOf(wanted.File)
	spots := m.onLine(wanted.Line)
	if choices := m.choices(wanted.Line); wanted.Column != AnyColumn && choices != nil {
		i := slices.IndexFunc(choices, func(at spot) bool { return int(at.Column) >= wanted.Column })
		if i < 0 {
			i = len(choices) - 1
		}
		spots = alike(choices, choices[i])
	}
	if spots == nil {
		return nil, &NoCodeError{File: wanted.File, Line: wanted.Line, Nearest: m.nearest(wanted.Line)}
	}
	first := slices.MinFunc(spots, func(a, b spot) int { return cmp.Compare(a.Start, b.Start) })
	b := &Breakpoint{Kind: AtBreakpoint, Location: m.locate(first), shown: first.shown}
	b.What = fmt.Sprintf("at %s:%d", wanted.File.Name, b.Location.Line)
	if wanted.Column != AnyColumn {
		b.What += fmt.Sprint(":", b.Location.Column)
	}
	for _, at := range spots {
		b.places = append(b.places, place{at.function, at.PC})
	}
	return b, nil
}

// nearest returns the line with code that is nearest to another, or 0.
func (m *fileMap) nearest(line int) (nearest int) {
	distance := func(to int) int { return max(2*(to-line)-1, 2*(line-to)) } // the later one wins a tie
	for candidate := range m.byLine {
		if nearest == 0 || distance(candidate) < distance(nearest) {
			nearest = candidate
		}
	}
	return nearest
}

// show has a frame show a span in place of its instruction's, unless that is zero.
func (f *Frame) show(span source.Span) {
	if !span.IsZero() {
		f.Span = span
		f.Line = span.From().Line
	}
}
