package source

import "fmt"

// Severity tells errors from warnings.
type Severity uint8

// The severities.
const (
	SeverityError Severity = iota
	SeverityWarning
)

// Diagnostic is an error or a warning about a place in the source. A phase
// reports an error by panicking with a *Diagnostic and recovers it once, at
// its entry, with Recover.
type Diagnostic struct {
	Severity Severity
	Warning  Warning // the number of one of OCaml's warnings, even if made an error; else zero
	Span     Span    // zero if the fault has no place; File.Span(0, 0) for a whole file
	Message  string  // plain sentences; may hold newlines
	Notes    []Note
	Hints    []string

	// Incomplete marks a syntax error that more input could mend.
	Incomplete bool
	// Unbound is the name, as written, if the error is that nothing has it.
	Unbound string
	// Cause, unless nil, is the error that the diagnostic reports, such as that of a file system.
	Cause error
}

// Note points at a second place that explains a diagnostic. Its Span may be zero.
type Note struct {
	Span    Span
	Message string
}

// Errorf makes an error.
func Errorf(span Span, format string, args ...any) *Diagnostic {
	return &Diagnostic{Span: span, Message: fmt.Sprintf(format, args...)}
}

// Warningf makes a warning.
func Warningf(span Span, warning Warning, format string, args ...any) *Diagnostic {
	d := Errorf(span, format, args...)
	d.Severity, d.Warning = SeverityWarning, warning
	return d
}

// WithNote adds a note and returns d.
func (d *Diagnostic) WithNote(span Span, format string, args ...any) *Diagnostic {
	d.Notes = append(d.Notes, Note{Span: span, Message: fmt.Sprintf(format, args...)})
	return d
}

// AddHint adds a line of advice.
func (d *Diagnostic) AddHint(format string, args ...any) {
	d.Hints = append(d.Hints, fmt.Sprintf(format, args...))
}

// WithHint is AddHint, and returns d.
func (d *Diagnostic) WithHint(format string, args ...any) *Diagnostic {
	d.AddHint(format, args...)
	return d
}

// Error gives the place and the message, without the source excerpt.
func (d *Diagnostic) Error() string {
	if d.Span.IsZero() {
		return d.Message
	}
	return d.Span.String() + ": " + d.Message
}

// Unwrap returns the Cause.
func (d *Diagnostic) Unwrap() error { return d.Cause }

// String gives the place in the form that editors parse for OCaml.
func (s Span) String() string {
	if s.File == nil {
		return "(no position)"
	}
	origin := s.Origin()
	line := `File "` + origin.File + `", line`
	if origin.File == ToplevelName {
		line = "Line"
	}
	if s.Start == 0 && s.End == 0 {
		return line + " 1"
	}
	from, until := origin.From, origin.Until
	if from.Line == until.Line {
		return fmt.Sprintf("%s %d, characters %d-%d", line, from.Line, from.Column, until.Column)
	}
	return fmt.Sprintf("%ss %d-%d, characters %d-%d", line, from.Line, until.Line, from.Column, until.Column)
}

// Recover, when deferred, stores the *Diagnostic that a phase panicked with in
// *err. Any other panic goes on.
func Recover(err *error) {
	switch r := recover().(type) {
	case nil:
	case *Diagnostic:
		*err = r
	default:
		panic(r)
	}
}
