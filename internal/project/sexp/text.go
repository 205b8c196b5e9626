package sexp

// This file reads the inside of atoms and strings: escapes, variables, and end-of-line strings.

import (
	"strconv"
	"strings"
)

// A text is an atom or a string while it is read.
type text struct {
	strings.Builder
	variables []Variable
}

func (t *text) value(kind Kind) Value {
	return Value{Kind: kind, Text: t.String(), Variables: t.variables}
}

// The marks that open an end-of-line string, with and without escapes and variables.
const (
	lineMark    = `"\|`
	rawLineMark = `"\>`
)

func startsLineString(s string) bool {
	return strings.HasPrefix(s, lineMark) || strings.HasPrefix(s, rawLineMark)
}

func (p *parser) quoted() Value {
	if startsLineString(p.rest()) {
		return p.lineStrings()
	}
	start := p.offset
	p.offset++
	var t text
	for !p.accept(`"`) {
		if p.rest() == "" {
			panic(p.errorAt(start, "This string is never closed."))
		}
		p.stringElement(&t)
	}
	return t.value(String)
}

// lineStrings reads end-of-line strings on consecutive lines, which make one string.
func (p *parser) lineStrings() Value {
	var t text
	for startsLineString(strings.TrimLeft(p.rest(), " \t")) {
		p.skip(" \t")
		raw := strings.HasPrefix(p.rest(), rawLineMark)
		p.offset += len(lineMark)
		p.accept(" ")
		for p.rest() != "" && p.rest()[0] != '\n' {
			if raw {
				p.character(&t)
			} else {
				p.stringElement(&t)
			}
		}
		if p.rest() != "" {
			p.character(&t)
		}
	}
	return t.value(String)
}

func (p *parser) stringElement(t *text) {
	if p.rest()[0] == '\\' {
		p.escape(t)
	} else {
		p.characterOrVariable(t)
	}
}

func (p *parser) character(t *text) {
	t.WriteByte(p.rest()[0])
	p.offset++
}

func (p *parser) characterOrVariable(t *text) {
	rest := p.rest()
	if !strings.HasPrefix(rest, "%{") {
		p.character(t)
		return
	}
	end := strings.IndexAny(rest, "}\"\n")
	if end < 0 || rest[end] != '}' {
		panic(p.errorAt(p.offset, "This variable has no closing brace."))
	}
	name, argument, _ := strings.Cut(rest[len("%{"):end], ":")
	written := rest[:end+1]
	t.variables = append(t.variables, Variable{Name: name, Argument: argument, Start: t.Len(), End: t.Len() + len(written)})
	t.WriteString(written)
	p.offset += len(written)
}

func (p *parser) escape(t *text) {
	const letters, meanings = `nrbt\"%`, "\n\r\b\t\\\"%"
	start := p.offset
	p.offset++
	if p.rest() == "" {
		return // the caller reports the string
	}
	letter := strings.IndexByte(letters, p.rest()[0])
	switch {
	case letter >= 0:
		t.WriteByte(meanings[letter])
		p.offset++
	case p.accept("\n"):
		p.skip(" \t")
	case p.accept("x"):
		t.WriteByte(p.byteCode(start, 2, 16))
	default:
		t.WriteByte(p.byteCode(start, 3, 10))
	}
}

// byteCode reads the digits of the escape that begins at start.
func (p *parser) byteCode(start, digits, base int) byte {
	if len(p.rest()) >= digits {
		code, err := strconv.ParseUint(p.rest()[:digits], base, 8)
		if err == nil {
			p.offset += digits
			return byte(code)
		}
	}
	panic(p.errorAt(start, "This escape is not one of dune's."))
}
