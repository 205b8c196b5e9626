package session

import (
	"regexp"

	"github.com/omlvm/omlvm/debugger/internal/reconstruct"
	"github.com/omlvm/omlvm/internal/compiler/driver"
	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file checks an expression under the true types of the variables that it names. Only
// those are looked for, since each may cost a search of the past.

// namesIn lists the words of an expression that may be variables.
func namesIn(text string) []string {
	return regexp.MustCompile(`[\pL_][\pL\pN_']*|[-!$%&*+/:<=>?@^|~#]+`).FindAllString(text, -1)
}

// variablesNamed returns the types of the frame's variables that an expression names. It also
// returns the scope with a new copy of the type of each top-level name: a recursive function
// shares its type variables with its own frame, yet can be applied at any type.
func (s *Session) variablesNamed(scope *driver.Scope, text string, extras []driver.Extra) ([]*types.Type, *types.Env) {
	var named []*types.Type
	env := scope.Env
	for _, name := range namesIn(text) {
		for _, extra := range extras {
			if extra.Name == name {
				named = append(named, extra.Type)
			}
		}
		path, decl := env.Lookup(types.Values, name)
		if path == nil || path.Ident == nil {
			continue
		}
		value := *decl.(*types.Value)
		if !s.inspector.IsStatic(path.Ident) || value.Member != nil {
			named = append(named, value.Type)
			continue
		}
		value.Type = env.Ctx().Rewriter(keepWeak)(value.Type)
		env = env.Add(path.Ident, &value)
	}
	return named, env
}

// keepWeak has a copy of a type share the parts that are not quantified.
func keepWeak(t *types.Type) *types.Type {
	if t.IsGeneric() {
		return nil
	}
	return t
}

// An assumer says what the unknowns in some types of a scope mean.
type assumer func(scope *driver.Scope, named []*types.Type) *reconstruct.Assumption

// assumingFrame gives the unknowns their meanings in a frame.
func (s *Session) assumingFrame(f reconstruct.Frame) assumer {
	return func(scope *driver.Scope, named []*types.Type) *reconstruct.Assumption {
		return s.types.Assume(f, scope.Env, named)
	}
}

// assumingNothing makes the unknowns rigid, for an expression that any frame may run.
func (s *Session) assumingNothing(scope *driver.Scope, named []*types.Type) *reconstruct.Assumption {
	return s.types.AssumeNothing(scope.Function, scope.Env, named)
}

// check compiles an expression under an assumption, which may be nil. It leaves the program's
// types as they were, whatever the expression has unified them with.
func (s *Session) check(scope *driver.Scope, text string, extras []driver.Extra, assume assumer) (*driver.Query, error) {
	assumed := *scope
	var named []*types.Type
	named, assumed.Env = s.variablesNamed(scope, text, extras)
	var assumption *reconstruct.Assumption
	if assume != nil && s.solver() != nil {
		assumption = assume(scope, named)
	}
	ctx := scope.Env.Ctx()
	defer ctx.Rollback(ctx.Snapshot())
	if assumption != nil {
		assumed.Env = assumption.Bind(assumed.Env)
	}
	q, err := s.inspector.Compile(&assumed, text, extras)
	if err != nil {
		return nil, err
	}
	// A copy outlasts the rollback.
	q.Type = ctx.Rewriter(func(*types.Type) *types.Type { return nil })(q.Type)
	return q, nil
}

// CompileAt is Compile for text that starts with a name at an offset of a source file. That
// name means what it means there, even if a later binding hides it in the frame.
func (s *Session) CompileAt(f *Frame, file string, offset int, text string) (*Expression, error) {
	scope := s.scope(f)
	if s.timeline == nil || scope == nil {
		return s.Compile(f, text)
	}
	there, err := s.inspector.ScopeAt(scope, file, offset)
	if err != nil {
		return nil, source.Errorf(source.Span{}, "%v", err)
	}
	return s.compileIn(f, there, text)
}

// compileForPlace checks an expression that each frame at a place is to compute. One that
// depends on more than such frames have in common is checked again at each hit: it needs their
// true types, to be accepted or to be printed, or a variable of an enclosing function.
func (s *Session) compileForPlace(scope *driver.Scope, text string, isPrinted bool) (*Expression, error) {
	isPolymorphic := false
	e, err := s.compileAssuming(scope, text, func(scope *driver.Scope, named []*types.Type) *reconstruct.Assumption {
		assumption := s.assumingNothing(scope, named)
		isPolymorphic = !assumption.IsComplete()
		return assumption
	})
	needsTypes := isPolymorphic && (err != nil || isPrinted)
	if needsTypes {
		e, err = s.compileAssuming(scope, text, nil)
	}
	if err != nil {
		return nil, err
	}
	e.isPerFrame = needsTypes
	if len(e.quick.query.Missing) > 0 {
		e.isPerFrame = true
		e.quick = nil
	}
	return e, nil
}

// inFrame returns an expression of compileForPlace as one frame is to compute it. The
// frame's types are all known if isSure, so that an error then says that it does not apply there.
func (s *Session) inFrame(f *Frame, e *Expression) (again *Expression, isSure bool, err error) {
	if !e.isPerFrame {
		return e, true, nil
	}
	scope := s.scope(f)
	again, err = s.compileIn(f, scope, e.text)
	if err != nil && e.quick != nil {
		named, _ := s.variablesNamed(scope, e.text, s.unnamedSelf(scope))
		isSure = s.types.Assume(s.solving(f), scope.Env, named).IsComplete()
	}
	return again, isSure, err
}
