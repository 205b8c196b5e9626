package source

import "fmt"

// An Edition is the version of OCaml that a build follows. It fixes the library's
// interfaces, the syntax, and the few behaviours that differ.
type Edition uint8

// The editions. Where one must be definite, the zero Edition is 4.13.
const (
	// AnyEdition leaves the choice to the program: the driver tries each in turn.
	AnyEdition Edition = iota
	OCaml413
	OCaml53
)

// Editions lists the definite editions, oldest first.
func Editions() []Edition { return []Edition{OCaml413, OCaml53} }

// ParseEdition reads "4.13" or "5.3". The empty text is AnyEdition.
func ParseEdition(text string) (Edition, error) {
	if text == "" {
		return AnyEdition, nil
	}
	for _, e := range Editions() {
		if text == e.String() {
			return e, nil
		}
	}
	return 0, fmt.Errorf("the editions of OCaml are 4.13 and 5.3, not %q", text)
}

// Version returns the major and minor numbers of the edition's OCaml.
func (e Edition) Version() (major, minor int) {
	if e == OCaml53 {
		return 5, 3
	}
	return 4, 13
}

func (e Edition) String() string {
	major, minor := e.Version()
	return fmt.Sprintf("%d.%d", major, minor)
}

// In returns f, or a copy of it, to be read in an edition.
func (f *File) In(e Edition) *File { return f.For(e, f.Budget) }

// For returns f, or a copy of it, to be read in an edition by the compilation that has a budget.
func (f *File) For(e Edition, budget *Budget) *File {
	if f.Edition == e && f.Budget == budget {
		return f
	}
	return &File{Name: f.Name, Text: f.Text, Latin1: f.Latin1, Edition: e, Objective: f.Objective, Budget: budget}
}
