package session

import (
	"strings"

	"github.com/omlvm/omlvm/internal/show"
	"github.com/omlvm/omlvm/internal/vm/interp"
)

// History lists the assignments so far to one cell, by replaying the past with a watch on it.
func (s *Session) History(cell *Watchable) (*Page, error) {
	l := &list{what: "Looking for assignments"}
	l.scan = func(p *pager) error {
		target := *cell
		target.frame = s.again(cell.frame)
		watch, err := s.newWatch(&target)
		if err != nil {
			return err
		}
		defer s.remove(watch)
		watch.watch.letsPass = p.skip
		watch.watch.seesSets = true
		isWhole := s.replay(s.timeline.Earliest(), l.until, []*Breakpoint{watch}, func(b *Breakpoint, a *assignment) {
			entry := p.next(s.timeline.Now())
			if entry != nil {
				entry.Text = s.historyText(b.watch, a)
			}
			if !p.needsMore() {
				s.endSearch()
			}
		})
		if !isWhole {
			return ErrAbandoned
		}
		return nil
	}
	l.arrive = func(entry *Entry) *Stop {
		return &Stop{Reason: AtWatch, Detail: strings.TrimPrefix(cell.What, "on ") + ": " + entry.Text}
	}
	return s.startList(l)
}

// historyText words an assignment that has just been made, and its place.
func (s *Session) historyText(w *watch, a *assignment) string {
	text := func(v show.Value) string { return s.brief(w.env, func() show.Value { return v }) }
	change := a.text
	if change == "" {
		change = text(a.old) + " -> " + text(a.new)
	}
	if a.by.Instance == nil {
		return change + ", by `set` in " + s.userFrame().String()
	}
	by := s.describe(1, interp.Frame{Frame: a.by})
	line := change + ", " + by.String()
	if caller := s.userFrame(); by.isLibrary && !caller.isLibrary {
		line += ", within " + caller.String()
	}
	return line
}
