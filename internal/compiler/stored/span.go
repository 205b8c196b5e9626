package stored

import (
	"slices"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// This file transfers spans, and the other structures of package source.
//
// Only a span's file goes among a codec's bytes. Its offsets go to a list for that file. So
// the bytes of a signature stay the same when a comment moves every declaration.

// Places are the offsets of all the spans that a codec has met in one file.
type Places struct {
	File    *source.File
	Offsets []byte
}

type fileSpans struct {
	file    *source.File
	offsets Codec
}

// Places returns the files of the spans written, in order of first mention.
func (c *Codec) Places() []Places {
	places := make([]Places, len(c.files))
	for i, f := range c.files {
		places[i] = Places{f.file, f.offsets.data}
	}
	return places
}

// AddPlaces gives a reader the next of those that [Codec.Places] gave.
func (c *Codec) AddPlaces(p Places) {
	c.files = append(c.files, &fileSpans{p.File, Codec{reading: true, data: p.Offsets}})
}

// Span transfers a span.
func (c *Codec) Span(s source.Span) source.Span {
	number := Number(c, c.fileNumber(s.File))
	if number == absent {
		return source.Span{}
	}
	f := c.files[number]
	return source.Span{File: f.file, Start: Number(&f.offsets, s.Start), End: Number(&f.offsets, s.End)}
}

func (c *Codec) fileNumber(file *source.File) int {
	if file == nil {
		return absent
	}
	number := slices.IndexFunc(c.files, func(f *fileSpans) bool { return f.file == file })
	if number < 0 {
		number = len(c.files)
		c.files = append(c.files, &fileSpans{file: file})
	}
	return number
}

// These mirror structures of package source, and convert to those only while they have the same fields.
type (
	diagnostic struct {
		Severity   source.Severity
		Warning    source.Warning
		Span       source.Span
		Message    string
		Notes      []source.Note
		Hints      []string
		Incomplete bool
		Unbound    string
		Cause      error
	}
	note struct {
		Span    source.Span
		Message string
	}
	lineDirective struct {
		From int
		Name string
		Line int
	}
)

// LineDirective transfers a directive.
func (c *Codec) LineDirective(d source.LineDirective) source.LineDirective {
	return source.LineDirective(lineDirective{Number(c, d.From), c.Text(d.Name), Number(c, d.Line)})
}

// Diagnostic transfers a diagnostic, which may be nil.
func (c *Codec) Diagnostic(d *source.Diagnostic) *source.Diagnostic {
	return Optional(c, d, func(d source.Diagnostic) source.Diagnostic {
		return source.Diagnostic(diagnostic{
			Number(c, d.Severity), Number(c, d.Warning), c.Span(d.Span), c.Text(d.Message),
			List(c, d.Notes, c.note), List(c, d.Hints, c.Text), c.Flag(d.Incomplete), c.Text(d.Unbound),
			nil, // only an error has a cause, and no error is stored
		})
	})
}

func (c *Codec) note(n source.Note) source.Note {
	return source.Note(note{c.Span(n.Span), c.Text(n.Message)})
}
