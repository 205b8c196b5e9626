package compiler

import (
	"errors"

	"github.com/omlvm/omlvm/internal/compiler/source"
)

// A Diagnostic is an error or a warning about a source.
type Diagnostic struct {
	// File is empty, and the numbers zero, if the fault has no place. Lines count
	// from 1, and columns are bytes from 0.
	File               string
	Line, Column       int
	EndLine, EndColumn int
	// Warning is OCaml's number for a warning, and 0 for an error.
	Warning int
	Message string

	original *source.Diagnostic
}

func newDiagnostic(d *source.Diagnostic) *Diagnostic {
	origin := d.Span.Origin()
	from, until := origin.From, origin.Until
	return &Diagnostic{
		File: origin.File, Line: from.Line, Column: from.Column, EndLine: until.Line, EndColumn: until.Column,
		Warning: int(d.Warning), Message: d.Message, original: d,
	}
}

func publicError(err error) error {
	if d, ok := errors.AsType[*source.Diagnostic](err); ok {
		return newDiagnostic(d)
	}
	return err
}

// Error gives the place and the message.
func (d *Diagnostic) Error() string { return d.source().Error() }

// Unwrap returns the underlying error, if there is one. For a source that cannot
// be read, that is the error of the file system.
func (d *Diagnostic) Unwrap() error { return d.source().Cause }

// Render gives the diagnostic as the command line prints it, with the source line
// and any hints, and with colour for a terminal if asked.
func (d *Diagnostic) Render(colour bool) string {
	return d.source().Render(source.Style{Colour: colour})
}

func (d *Diagnostic) source() *source.Diagnostic {
	if d.original == nil {
		return &source.Diagnostic{Message: d.Message}
	}
	return d.original
}
