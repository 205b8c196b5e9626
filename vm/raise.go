package vm

// This file turns the errors of host functions into ML's exceptions.

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/convert"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// Raise returns an error with which a host function raises an exception: a predefined
// one such as "Not_found", or one of Host, such as "Refused" or "Host.Refused". The
// error may be wrapped. If there is no such exception, or args do not convert to its
// arguments, ML gets a Failure that says so.
func Raise(name string, args ...any) error {
	e := &Exception{Text: name, Name: name, Args: args, requested: true}
	if len(args) > 0 {
		texts := make([]string, len(args))
		for i, arg := range args {
			texts[i] = argumentText(arg)
		}
		e.Text += "(" + strings.Join(texts, ", ") + ")"
	}
	return e
}

// argumentText writes an argument as OCaml does in an exception.
func argumentText(arg any) string {
	switch arg.(type) {
	case string:
		return fmt.Sprintf("%q", arg)
	case int, float64:
		return fmt.Sprint(arg)
	default:
		return "_"
	}
}

// exceptionNamed returns the exception that Go names so, or nil. One of Host hides a
// predefined one, as it does where Host is open.
func (m *Machine) exceptionNamed(name string) *convert.Exception {
	if e := m.converter.Exception("Host." + name); e != nil {
		return e
	}
	return m.converter.Exception(name)
}

// bindErrors joins the errors among the host's values with the exceptions of their names.
func (m *Machine) bindErrors(values map[string]any, prefix string, depth int) error {
	for key, value := range values {
		var err error
		switch value := value.(type) {
		case map[string]any:
			if isCapitalised(key) && depth < convert.MaxModuleDepth {
				err = m.bindErrors(value, prefix+key+".", depth+1)
			}
		case error:
			err = m.bindError(prefix+key, value)
		}
		if err != nil {
			return err
		}
	}
	return nil
}

func (m *Machine) bindError(name string, example error) error {
	exception := m.exceptionNamed(name)
	if exception == nil {
		return nil // like a function that the program does not use
	}
	binding, err := m.converter.BindError(exception, example)
	if err != nil {
		return fmt.Errorf("vm: the exception %s: %w", exception.Name, err)
	}
	m.errors = append(m.errors, binding)
	slices.SortFunc(m.errors, func(a, b *convert.ErrorBinding) int { return strings.Compare(a.Exception.Name, b.Exception.Name) })
	return nil
}

// raise raises the exception for the error of a host function, and returns heap.Raised.
func (m *Machine) raise(failure error) heap.Value {
	passed, _ := errors.AsType[*Exception](failure)
	if passed != nil && error(passed) == m.crossing.err {
		m.crossing.isOld = false
		return m.inner.Raise(m.inner.Handle(m.crossing.exception))
	}
	exception, found, err := m.exceptionFor(failure, passed)
	switch {
	case err != nil:
		m.inner.RaiseMessage(code.Failure, err.Error())
	case found:
		m.inner.Raise(exception)
	default:
		m.inner.RaiseMessage(code.Failure, failure.Error())
	}
	m.cross(m.inner.Exception, failure)
	return heap.Raised
}

// exceptionFor makes the exception that an error asks for or is bound to, if there is one.
func (m *Machine) exceptionFor(failure error, passed *Exception) (exception heap.Value, found bool, err error) {
	if passed != nil && passed.requested {
		wanted := m.exceptionNamed(passed.Name)
		if wanted == nil {
			return heap.Unit, false, fmt.Errorf("a host function raises %s, which the program does not have", passed.Name)
		}
		exception, err = m.converter.NewException(wanted, passed.Args)
		return exception, true, err
	}
	for _, binding := range m.errors {
		exception, found, err = m.converter.ExceptionFor(binding, failure)
		if found {
			break
		}
	}
	return exception, found, err
}
