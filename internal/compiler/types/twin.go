package types

// This file lets variant types share a row variable but not their arguments.
//
// Two variant types with one row variable have the same tags, and each tag is
// present in both or in neither. The arguments of the tags may still differ,
// because a copy can change them and yet share the row variable:
//
//	o : < get : 'v. [< `Has of 'v | `Lacks ] -> 'v >
//	o#get (`Has 1), o#get (`Has "one")
//
// The quantifier binds 'v but not the row variable, so the two sends see one row,
// with `Has of int and with `Has of string. Applying a functor to two arguments
// does the same to a weak row in its result.
//
// A present tag is simply copied. The copies of a possible tag are twins: each has
// its own arguments, and all have one presence, so deciding one decides them all.
// To make a tag present, its conjuncts must be unified, but a presence does not
// know its twins. So a twin is kept to one conjunct; where that is impossible,
// the presence is marked, and the tag can never be made present.

// A sharedPresence is what the twins of a possible tag have in common.
type sharedPresence struct {
	kind         TagKind
	neverPresent bool            // one of the twins has a conjunction
	link         *sharedPresence // the presence that this one was merged into
}

func (p *sharedPresence) repr() *sharedPresence {
	for p.link != nil {
		p = p.link
	}
	return p
}

// isTwin reports whether the possible tag s shares its presence.
func (s *TagState) isTwin() bool { return s.presence != nil }

// isConjunction reports whether the possible tag s asks for two arguments at
// once, or for an argument and for none.
func (s *TagState) isConjunction() bool {
	return len(s.Args) > 1 || s.hasBothArities()
}

// isBarred reports whether a twin of the possible tag s keeps it from being present.
func (s *TagState) isBarred() bool { return s.isTwin() && s.presence.repr().neverPresent }

// sharePresence returns the presence of the possible tag s, for a new twin. No
// rollback undoes this, since the twin may be in a cached signature that outlives it.
func (s *TagState) sharePresence() *sharedPresence {
	if s.presence == nil {
		s.presence = &sharedPresence{kind: TagPossible, neverPresent: s.isConjunction()}
	}
	return s.presence.repr()
}

// followPresence returns the state of the twin s once its presence is decided, and
// s itself until then.
func (s *TagState) followPresence() *TagState {
	switch s.presence.repr().kind {
	case TagPresent:
		return PresentTag(s.Args[0])
	case TagAbsent:
		return &TagState{Kind: TagAbsent}
	}
	return s
}

// informTwins makes the twins of s as present as the state that s resolves to.
func (c *Ctx) informTwins(s, resolved *TagState) {
	presence := s.presence.repr()
	if resolved.Kind != TagPossible {
		assign(c, &presence.kind, resolved.Kind)
		return
	}
	joint := resolved.sharePresence()
	if joint == presence {
		return
	}
	if presence.neverPresent {
		assign(c, &joint.neverPresent, true)
	}
	assign(c, &presence.link, joint)
}
