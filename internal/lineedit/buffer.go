package lineedit

import (
	"bytes"
	"slices"
	"unicode"
	"unicode/utf8"
)

// A buffer is the text being edited. Its methods that return an offset change nothing.
type buffer struct {
	text   []byte
	cursor int
}

func (b *buffer) String() string { return string(b.text) }

func (b *buffer) set(text string) { *b = buffer{[]byte(text), len(text)} }

func (b *buffer) atEnd() bool { return b.cursor == len(b.text) }

func (b *buffer) insert(text string) {
	b.text = slices.Insert(b.text, b.cursor, []byte(text)...)
	b.cursor += len(text)
}

// deleteTo removes what lies between the cursor and an offset, and returns it.
func (b *buffer) deleteTo(offset int) string {
	from, to := min(b.cursor, offset), max(b.cursor, offset)
	removed := string(b.text[from:to])
	b.text = slices.Delete(b.text, from, to)
	b.cursor = from
	return removed
}

func (b *buffer) before(offset int) int {
	_, size := utf8.DecodeLastRune(b.text[:offset])
	return offset - size
}

func (b *buffer) after(offset int) int {
	_, size := utf8.DecodeRune(b.text[offset:])
	return offset + size
}

func (b *buffer) lineStart(offset int) int { return bytes.LastIndexByte(b.text[:offset], '\n') + 1 }

func (b *buffer) lineEnd(offset int) int {
	length := bytes.IndexByte(b.text[offset:], '\n')
	if length < 0 {
		return len(b.text)
	}
	return offset + length
}

// sameColumn returns the place under or over the cursor, in the line that holds an offset.
func (b *buffer) sameColumn(offset int) int {
	place, end := b.lineStart(offset), b.lineEnd(offset)
	for range utf8.RuneCount(b.text[b.lineStart(b.cursor):b.cursor]) {
		place = min(b.after(place), end)
	}
	return place
}

func inName(r rune) bool { return unicode.IsLetter(r) || unicode.IsDigit(r) || r == '_' || r == '\'' }

func isVisible(r rune) bool { return !unicode.IsSpace(r) }

// wordStart returns the start of the nearest word before the cursor.
func (b *buffer) wordStart(inWord func(rune) bool) int {
	toWordEnd := bytes.TrimRightFunc(b.text[:b.cursor], func(r rune) bool { return !inWord(r) })
	return len(bytes.TrimRightFunc(toWordEnd, inWord))
}

// wordEnd returns the end of the nearest name after the cursor.
func (b *buffer) wordEnd() int {
	fromWord := bytes.TrimLeftFunc(b.text[b.cursor:], func(r rune) bool { return !inName(r) })
	return len(b.text) - len(bytes.TrimLeftFunc(fromWord, inName))
}

// transpose swaps the characters around the cursor, or the last two of a line.
func (b *buffer) transpose() {
	middle := b.cursor
	if middle == b.lineEnd(middle) {
		middle = b.before(middle)
	}
	if middle <= b.lineStart(b.cursor) {
		return
	}
	b.cursor = middle
	first := b.deleteTo(b.before(middle))
	b.cursor = b.after(b.cursor)
	b.insert(first)
}
