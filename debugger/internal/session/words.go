package session

// This file finds what the integers 0 and 1 stand for in a dialect: null, a boolean or unit.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
)

func (s *Session) wordsAt(place dialect.Place) dialect.Words {
	if !s.isUntypedLanguage {
		return dialect.Words{}
	}
	return s.inspector.Words(place)
}

func (s *Session) resultWords(f *code.Function) dialect.Words {
	return s.wordsAt(dialect.ResultPlace(f.Name, int(f.Debug.Line)))
}

func (s *Session) localWords(f *code.Function, local code.LocalName) dialect.Words {
	if !s.isUntypedLanguage || !s.hasSource(f) {
		return dialect.Words{}
	}
	return s.wordsAt(dialect.VariablePlace(s.program.Files[f.Debug.File].Unit, local.Binder))
}

// argumentWords counts arguments from 0.
func (s *Session) argumentWords(f *code.Function, index int) dialect.Words {
	return s.homeWords(f, code.InSlot, f.Arity-1-int32(index))
}

// homeWords returns the words of the first variable of a function that has a home.
func (s *Session) homeWords(f *code.Function, home code.Home, index int32) dialect.Words {
	for _, local := range f.Debug.Locals {
		if local.Home == home && local.Index == index {
			return s.localWords(f, local)
		}
	}
	return dialect.Words{}
}

// variableWords returns the words of a variable of an object. An anonymous one holds a local that some method names.
func (s *Session) variableWords(class *dispatch.Class, v dispatch.Variable) dialect.Words {
	if !s.isUntypedLanguage || !v.Anonymous || v.Owner == nil {
		return s.wordsAt(dialect.FieldPlace(class.Name, v.Name))
	}
	for _, method := range v.Owner.Class.Methods {
		if method.Function == code.None {
			continue
		}
		words := s.homeWords(s.program.Functions[method.Function], code.InVariable, v.Index)
		if words != (dialect.Words{}) {
			return words
		}
	}
	return dialect.Words{}
}
