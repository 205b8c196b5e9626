package session

// This file finds what the front end of a dialect says about how to show a value.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
)

func (s *Session) noteAt(place dialect.Place) dialect.Note {
	if !s.isUntypedLanguage {
		return dialect.Note{}
	}
	return s.inspector.Note(place)
}

func (s *Session) resultNote(f *code.Function) dialect.Note {
	return s.noteAt(dialect.ResultPlace(f.Name, int(f.Debug.Line)))
}

func (s *Session) localNote(f *code.Function, local code.LocalName) dialect.Note {
	if !s.isUntypedLanguage || !s.hasSource(f) {
		return dialect.Note{}
	}
	return s.noteAt(dialect.VariablePlace(s.program.Files[f.Debug.File].Unit, local.Binder))
}

// argumentNote counts arguments from 0.
func (s *Session) argumentNote(f *code.Function, index int) dialect.Note {
	return s.homeNote(f, code.InSlot, f.Arity-1-int32(index))
}

// homeNote returns the note of the first variable of a function that has a home.
func (s *Session) homeNote(f *code.Function, home code.Home, index int32) dialect.Note {
	for _, local := range f.Debug.Locals {
		if local.Home == home && local.Index == index {
			return s.localNote(f, local)
		}
	}
	return dialect.Note{}
}

// variableNote returns the note of a variable of an object. An anonymous one holds a local that some method names.
func (s *Session) variableNote(class *dispatch.Class, v dispatch.Variable) dialect.Note {
	if !s.isUntypedLanguage || !v.Anonymous || v.Owner == nil {
		return s.noteAt(dialect.FieldPlace(class.Name, v.Name))
	}
	for _, method := range v.Owner.Class.Methods {
		if method.Function == code.None {
			continue
		}
		note := s.homeNote(s.program.Functions[method.Function], code.InVariable, v.Index)
		if note != (dialect.Note{}) {
			return note
		}
	}
	return dialect.Note{}
}
