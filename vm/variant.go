package vm

import "github.com/omlvm/omlvm/internal/vm/convert"

// A Variant is a constructor with its arguments. It converts to and from any variant
// type, declared or polymorphic, and is checked when it is converted.
//
// From ML, each argument is what it would be in an interface value, except that a
// variant is a Variant again. An inline record is one argument.
type Variant struct {
	Name string // without a module or a backquote
	Args []any
}

// A ResultError is the Error of an ML result that Go has taken as a value and an error.
type ResultError struct {
	// Text is the argument of Error if that is a string, and otherwise how it prints.
	Text string
	// Value is that argument. It need not be released.
	Value *Value
}

func (e *ResultError) Error() string { return e.Text }

func newResultError(text string, argument *convert.Handle) error {
	return &ResultError{Text: text, Value: (*Value)(argument)}
}
