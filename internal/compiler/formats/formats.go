// Package formats reads the format strings of Printf, Format and Scanf as far
// as typing needs: which arguments a format takes, in order. It is as lenient
// about useless flags as OCaml is by default.
//
// Format's @ directives need no rule of their own: any conversion inside them
// takes its arguments just as it would outside.
package formats

import (
	"fmt"
	"slices"
	"strings"
)

// maxNesting bounds the depth of %( %) and %{ %}.
const maxNesting = 100

// Kind is the sort of an argument.
type Kind uint8

// The sorts of argument.
const (
	Int Kind = iota
	Int32
	Int64
	Nativeint
	Float
	Char
	String
	Bool
	Printer       // %a: a printer and the value that it prints
	Action        // %t
	Reader        // %r: a reader, and the value that it reads
	SkippedReader // %_r: a reader alone
	Format        // %{ %}: a format with the arguments Inner
	Substitution  // %( %): a format with the arguments Inner, then those arguments
)

// Argument is what one conversion, or one * in it, takes.
type Argument struct {
	Kind  Kind
	Inner []Argument
	Text  string // the conversion as written, if it takes one plain value; "" for a *
}

// Parse returns the arguments that a format takes.
func Parse(format string) ([]Argument, error) {
	p := parser{text: format}
	return p.sequence(0, 0)
}

type parser struct {
	text string
	at   int
}

// modifiers is what stands between a % and its letter.
type modifiers struct {
	skipped       bool // _
	hasWidth      bool
	starWidth     bool
	starPrecision bool
}

// sequence reads up to "%"+closer, or to the end if closer is 0.
func (p *parser) sequence(closer byte, depth int) ([]Argument, error) {
	if depth > maxNesting {
		return nil, fmt.Errorf("its sub-formats nest more than %d deep", maxNesting)
	}
	var args []Argument
	for {
		next := strings.IndexByte(p.text[p.at:], '%')
		if next < 0 {
			if closer != 0 {
				return nil, fmt.Errorf("a sub-format lacks its closing %%%c", closer)
			}
			return args, nil
		}
		p.at += next + 1
		if closer != 0 && p.accept(string(closer)) {
			return args, nil
		}
		taken, err := p.conversion(depth)
		if err != nil {
			return nil, err
		}
		args = append(args, taken...)
	}
}

// accept passes over the next byte if it is one of set.
func (p *parser) accept(set string) bool {
	if p.at < len(p.text) && strings.IndexByte(set, p.text[p.at]) >= 0 {
		p.at++
		return true
	}
	return false
}

// acceptRun passes over all the next bytes that are of set, and reports whether there was one.
func (p *parser) acceptRun(set string) bool {
	start := p.at
	for p.accept(set) {
	}
	return p.at > start
}

func (p *parser) modifiers() modifiers {
	const digits = "0123456789"
	m := modifiers{skipped: p.accept("_")}
	p.acceptRun("0-+ #")
	m.starWidth = p.accept("*")
	m.hasWidth = m.starWidth || p.acceptRun(digits)
	hasPrecision := p.accept(".")
	if hasPrecision {
		p.accept("+-")
		m.starPrecision = p.accept("*")
		if !m.starPrecision {
			p.acceptRun(digits)
		}
	}
	return m
}

// conversion reads what follows a %.
func (p *parser) conversion(depth int) ([]Argument, error) {
	start := p.at - 1
	m := p.modifiers()
	if p.at == len(p.text) {
		return nil, fmt.Errorf("it ends inside the conversion %q", p.text[start:])
	}
	letter := p.text[p.at]
	p.at++
	refuse := func(why string) ([]Argument, error) {
		return nil, fmt.Errorf("%q at character %d %s", p.text[start:p.at], start, why)
	}
	if m.starWidth && strings.IndexByte("c[({", letter) >= 0 {
		return refuse("cannot take its width from an argument")
	}
	kind, stars, ok := p.scalar(letter, m)
	// OCaml lets a skipped integer have a * precision, and ignores the star.
	usesStar := stars > 0 && (m.starWidth || kind == Float || kind == String || kind == Bool)
	switch {
	case ok && m.skipped && usesStar:
		return refuse("cannot both skip its value and take a * argument")
	case ok && m.skipped:
		return nil, nil
	case ok:
		sizes := slices.Repeat([]Argument{{Kind: Int}}, stars)
		return append(sizes, Argument{Kind: kind, Text: p.text[start:p.at]}), nil
	}
	switch letter {
	case '%', '@', '!', ',':
		return nil, nil
	case 'a', 't':
		if m.skipped {
			return refuse("cannot be skipped")
		}
		if letter == 'a' {
			return []Argument{{Kind: Printer}}, nil
		}
		return []Argument{{Kind: Action}}, nil
	case 'r':
		if m.skipped {
			return []Argument{{Kind: SkippedReader}}, nil
		}
		return []Argument{{Kind: Reader}}, nil
	case '(', '{':
		return p.subFormat(letter, m.skipped, depth)
	case '[':
		return refuse("lacks its closing ]")
	}
	return refuse("is not a conversion")
}

// scalar finishes a conversion of one plain value, and counts the integers
// that its stars take before that value.
func (p *parser) scalar(letter byte, m modifiers) (kind Kind, stars int, ok bool) {
	const integerLetters = "diuxXo"
	if m.starWidth {
		stars++
	}
	if m.starPrecision {
		stars++
	}
	switch letter {
	case 'd', 'i', 'u', 'x', 'X', 'o':
		return Int, stars, true
	case 'l', 'L', 'n':
		isPrefix := p.accept(integerLetters)
		if isPrefix {
			return map[byte]Kind{'l': Int32, 'L': Int64, 'n': Nativeint}[letter], stars, true
		}
		return Int, 0, true // alone, the letter is one of Scanf's counters
	case 'N':
		return Int, 0, true
	case 'f', 'F', 'e', 'E', 'g', 'G', 'h', 'H':
		return Float, stars, true
	case 'c', 'C':
		return Char, 0, true
	case 's', 'S', 'b', 'B':
		// Here a precision stands for the width, if there is none.
		if m.hasWidth && m.starPrecision {
			stars--
		}
		if letter == 's' || letter == 'S' {
			return String, stars, true
		}
		return Bool, stars, true
	case '[':
		return String, 0, p.characterSet()
	}
	return 0, 0, false
}

// characterSet passes over a set, in which a first ] stands for itself.
func (p *parser) characterSet() bool {
	p.accept("^")
	p.accept("]")
	end := strings.IndexByte(p.text[p.at:], ']')
	p.at += end + 1
	return end >= 0
}

// subFormat reads what follows a %( or a %{.
func (p *parser) subFormat(opener byte, skipped bool, depth int) ([]Argument, error) {
	kind, closer := Format, byte('}')
	if opener == '(' {
		kind, closer = Substitution, ')'
	}
	inner, err := p.sequence(closer, depth+1)
	switch {
	case err != nil:
		return nil, err
	case skipped && kind == Format:
		return nil, nil
	case skipped: // the format is skipped, but not the values that it reads
		return inner, nil
	}
	return []Argument{{Kind: kind, Inner: inner}}, nil
}
