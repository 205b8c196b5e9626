package reconstruct

import (
	"github.com/omlvm/omlvm/debugger/internal/timeline"
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// This file finds the variables that a function can name but has not captured. Each is in
// the frame of the function's maker, or of that one's maker.

// A Home is where a variable of an enclosing function is or was.
type Home struct {
	// At is a moment at which the frame at Level holds the variable.
	At    timeline.Position
	Level timeline.Level
	Local code.LocalName
}

// HomeOf finds the variable of an enclosing function that a frame's source means by a name.
func (s *Solver) HomeOf(f Frame, name *types.Ident) (home Home, found bool) {
	s.ask(f, func(a *activation) {
		found = false
		for a != nil && !found {
			a = s.makerWithFrame(a)
			home, found = holds(a, name)
		}
	})
	return home, found
}

// makerWithFrame is makerOf, but for an activation whose frame can be read.
func (s *Solver) makerWithFrame(a *activation) *activation {
	if a.function == nil || a.function.outer == nil {
		return nil
	}
	maker := s.makerOf(a)
	if maker != nil && maker.moment == nil {
		maker = s.birthplace(a)
	}
	if maker == nil || maker.function != a.function.outer {
		return nil
	}
	return s.onStack(maker)
}

func holds(a *activation, name *types.Ident) (Home, bool) {
	if a == nil {
		return Home{}, false
	}
	for _, local := range a.instance.Function.Debug.Locals {
		isLive := local.From <= a.pc && a.pc < local.To
		if isLive && local.Binder == name.Span.Start && local.Name == name.Name {
			return Home{a.moment.position, a.level(), local}, true
		}
	}
	return Home{}, false
}
