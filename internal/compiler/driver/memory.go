package driver

// This file bounds the memory of a build.
//
// A finished unit keeps only its signature, exports and code. But a unit is compiled in the middle
// of the one that first needs it, so a long chain of units would hold the half-made trees of all.
// Once the units under way are large enough, each further one steps aside instead: it drops its
// work, lets the unit that it needs be compiled, and starts again. It stays the current unit
// meanwhile, and skips the effects that it has had, so nothing changes but time and memory.

const (
	// maxSourceUnderWay bounds the bytes of source whose trees are held while other units are
	// compiled. The trees take about 70 times as much.
	maxSourceUnderWay = 512 << 10
	// maxRestarts bounds the time that a unit loses if it needs many that are not yet compiled.
	maxRestarts = 3
	// maxSourceOnStack bounds the bytes of source under way below a unit on one goroutine. The
	// parser bounds the depth of each file, but Go would not survive the sum of a few such depths.
	maxSourceOnStack = 64 << 10
)

// steppingAside is the panic with which the current unit drops its work.
type steppingAside struct{ needed *unit }

// effectCount lets a phase that starts again, or that follows a stale trace, have each effect once.
type effectCount struct {
	had int // by the build
	met int // since the phase last started
}

// meet counts an effect, and reports whether the build has yet to have it.
func (c *effectCount) meet() (isNew bool) {
	c.met++
	isNew = c.met > c.had
	c.had = max(c.had, c.met)
	return isNew
}

// compilePhase calls compile for a phase of u, the current unit, until that gets to its end.
func (b *build) compilePhase(u *unit, p phase, compile func()) {
	size := len(p.fileOf(u).Text)
	if b.sourceUnderWay > maxSourceOnStack {
		compile = b.onNewStack(compile)
	}
	isCrowded := b.sourceUnderWay > maxSourceUnderWay && !b.keepsAllTrees()
	b.sourceUnderWay += size
	defer func() { b.sourceUnderWay -= size }()
	place := b.Budget.Place
	for restarts := 0; ; restarts++ {
		u.effects.met = 0
		b.Budget.Place = p.fileOf(u).Span(0, 0)
		needed := b.tryPhase(u, isCrowded && restarts < maxRestarts, compile)
		if needed == nil {
			b.Budget.Place = place
			return
		}
		b.implement(needed)
	}
}

// onNewStack returns a function that calls work on a goroutine of its own, waits for it,
// and panics if it has.
func (b *build) onNewStack(work func()) func() {
	return func() {
		ended := make(chan any)
		go func() {
			defer func() {
				switch cause := recover().(type) {
				case nil, steppingAside:
					ended <- cause
				default:
					ended <- diagnoseAt(b.Budget.Place, cause)
				}
			}()
			work()
		}()
		if cause := <-ended; cause != nil {
			panic(cause)
		}
	}
}

// tryPhase calls compile, and returns the unit for which u has stepped aside, or nil.
func (b *build) tryPhase(u *unit, mayStepAside bool, compile func()) (needed *unit) {
	if mayStepAside {
		u.mayStepAside = true
		defer func() {
			u.mayStepAside = false
			switch r := recover().(type) {
			case nil:
			case steppingAside:
				needed = r.needed
			default:
				panic(r)
			}
		}()
	}
	b.types.Untrailed(compile)
	return nil
}

// makeRoomFor is called before the implementation of a unit is compiled.
func (b *build) makeRoomFor(needed *unit) {
	if user := b.current(); user != nil && user.mayStepAside {
		panic(steppingAside{needed})
	}
}

// keepsAllTrees reports whether the typed trees are read once their units have code.
func (b *build) keepsAllTrees() bool { return b.lowering.Sites != nil || b.Export }

// releaseTree drops the typed tree of a finished unit, unless its signature may be printed.
func (b *build) releaseTree(u *unit) {
	isLast := len(b.listed) > 0 && u == b.listed[len(b.listed)-1]
	if !isLast && !b.keepsAllTrees() {
		u.checked = nil
	}
}

// releaseResults drops all that a failed build has made, since another may follow it.
// It keeps the units' files, for the error's sake.
func (b *build) releaseResults() {
	for _, u := range b.units {
		*u = unit{name: u.name, planned: u.planned, spec: u.spec, implementation: u.implementation, library: u.library}
	}
	b.types = nil
	b.standard = nil
	b.lowering = nil
	b.linker = nil
	b.caching = caching{}
}
