package types

// This file tracks which methods of an object type are private.

// A Privacy is the undecided visibility of a private method: unification may
// yet make the method public, or drop it from the row.
type Privacy struct {
	state visibility
	link  *Privacy
}

type visibility uint8

const (
	private visibility = iota
	public
	dropped
)

func (p *Privacy) repr() *Privacy {
	for p != nil && p.link != nil {
		p = p.link
	}
	return p
}

func (f Field) visibility() visibility {
	if f.Privacy == nil {
		return public
	}
	return f.Privacy.repr().state
}

// IsPrivate reports whether the method is still private.
func (f Field) IsPrivate() bool { return f.visibility() == private }

// IsPublic reports whether the method is, or has become, public.
func (f Field) IsPublic() bool { return f.visibility() == public }

// Publish makes a private method public.
func (c *Ctx) Publish(f Field) {
	if f.IsPrivate() {
		assign(c, &f.Privacy.repr().state, public)
	}
}

// dropPrivate removes from their rows the fields that are private.
func (c *Ctx) dropPrivate(fields []Field) {
	for _, f := range fields {
		if f.IsPrivate() {
			assign(c, &f.Privacy.repr().state, dropped)
		}
	}
}

// mergePrivacy gives one visibility to the same method of two rows. Public wins.
func (c *Ctx) mergePrivacy(f, g Field) {
	p, q := f.Privacy.repr(), g.Privacy.repr()
	switch {
	case p == q:
	case f.IsPrivate() && g.IsPrivate():
		assign(c, &p.link, q)
	case f.IsPublic():
		c.Publish(g)
	case g.IsPublic():
		c.Publish(f)
	}
}
