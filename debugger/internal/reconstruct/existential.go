package reconstruct

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/compiler/typed"
	"github.com/omlvm/omlvm/internal/compiler/types"
)

// fromHiding finds an existential type where it was hidden. If a pattern "Pack (x, show)" has
// brought it into scope, it is in the types of the arguments with which that block was made.
func (s *Solver) fromHiding(a *activation, u unknown) *types.Type {
	opening, isOpened := s.sites.Opening(u.path)
	if !isOpened || a.moment == nil || opening.Pattern.Constructor.Kind != types.BlockConstructor {
		return nil
	}
	slot, isHere := a.function.Slots[opening.Subject]
	if !isHere {
		return nil
	}
	hider := a.hider(u.path).get(func() *activation {
		if !s.mayVisit() {
			return nil
		}
		f, found := s.visit(a)
		if !found || int(slot) >= len(f.Slots) {
			return nil
		}
		block := f.Slots[slot]
		for _, field := range opening.Fields {
			block = s.timeline.Machine.Field(block, field)
		}
		if block.IsInt() || !s.past.BackToBirth(block) {
			return nil
		}
		return s.running()
	})
	hiding := s.hidingAt(hider)
	if hiding == nil || hiding.Constructor.Span != opening.Pattern.Constructor.Span {
		return nil
	}
	for i, arg := range opening.Pattern.Args {
		if !s.mentions(arg.Type, u) {
			continue
		}
		if meaning := s.readOff(u, arg.Type, s.export(hider, hiding.Args[i].Type)); meaning != nil {
			return meaning
		}
	}
	return nil
}

// hider returns what is known of the activation that hid one of a's existential types.
func (a *activation) hider(existential *types.Path) *known[*activation] {
	if a.hiders == nil {
		a.hiders = map[*types.Path]*known[*activation]{}
	}
	if a.hiders[existential] == nil {
		a.hiders[existential] = &known[*activation]{}
	}
	return a.hiders[existential]
}

// hidingAt returns the constructor that an activation, which may be nil, is about to apply, or nil.
func (s *Solver) hidingAt(a *activation) *typed.Construct {
	if a == nil || a.function == nil || a.instance.Function.Code[a.pc].Op != code.Block {
		return nil
	}
	e := s.sites.Hiding(s.inspector.SpanAt(a.instance.Function, a.pc))
	if e == nil {
		return nil
	}
	s.ctx.Reach(e.Env)
	return e.Desc.(*typed.Construct)
}
