package session

// This file tells null from the integer 0, which is how Vier holds it.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/dialect"
)

func (s *Session) isNullableField(class, field string) bool {
	return s.isUntypedLanguage && s.inspector.IsNullable(dialect.Place{Owner: class, Field: field})
}

func (s *Session) isNullableArgument(f *code.Function, index int) bool {
	return s.isUntypedLanguage && s.inspector.IsNullable(dialect.Place{Owner: f.Name, Argument: index})
}

func (s *Session) isNullableResult(f *code.Function) bool {
	return s.isNullableArgument(f, dialect.Result)
}

func (s *Session) isNullableLocal(f *code.Function, local code.LocalName) bool {
	isArgument := local.Home == code.InSlot && local.Index < f.Arity
	return isArgument && s.isNullableArgument(f, int(f.Arity-1-local.Index))
}
