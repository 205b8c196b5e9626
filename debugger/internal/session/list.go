package session

import (
	"errors"
	"fmt"

	"github.com/omlvm/omlvm/debugger/internal/timeline"
)

// This file keeps the last list that a question about the past has given. A list may have
// millions of entries, so only one page is ever worded, and another is found by asking again.

// PageSize is the number of entries on a page.
const PageSize = 50

// An Entry is one event of the past, in words.
type Entry struct {
	Number int // from 1, in order of time
	Text   string

	position timeline.Position
}

// A Page is a part of a list of events.
type Page struct {
	Entries []*Entry
	Total   int // the entries of the whole list
	// LacksEarliest says that history no longer reaches the start of the run.
	LacksEarliest bool
}

// A list is a question about all that happened up to a moment.
type list struct {
	what            string
	earliest, until timeline.Position
	// scan is called at until, and replays the past into a page.
	scan func(*pager) error
	// arrive completes a move to the position of an entry.
	arrive func(*Entry) *Stop
	page   *Page // the last that was asked for
}

// A pager counts the events of a replay, and keeps those of one page.
type pager struct {
	*Page
	first, count int
	// isTotalKnown lets a replay end with the page.
	isTotalKnown bool
}

// wantsNext reports whether the next event is on the page.
func (p *pager) wantsNext() bool { return p.first <= p.count+1 && len(p.Entries) < PageSize }

// skip counts the next event if it is not on the page, and reports whether it has.
func (p *pager) skip() bool {
	if p.wantsNext() {
		return false
	}
	p.count++
	return true
}

// next counts an event. If that is on the page, it returns an entry to fill in.
func (p *pager) next(at timeline.Position) (entry *Entry) {
	if p.wantsNext() {
		entry = &Entry{Number: p.count + 1, position: at}
		p.Entries = append(p.Entries, entry)
	}
	p.count++
	return entry
}

// needsMore reports whether later events matter.
func (p *pager) needsMore() bool {
	return !p.isTotalKnown || len(p.Entries) < PageSize && p.count < p.Total
}

// startList makes a list of what has happened so far the last one, and returns its first page.
func (s *Session) startList(l *list) (*Page, error) {
	l.earliest, l.until = s.timeline.Earliest(), s.timeline.Now()
	err := s.turnTo(l, 1)
	if err != nil {
		return nil, err
	}
	s.list = l
	return l.page, nil
}

func (s *Session) turnTo(l *list, first int) error {
	p := &pager{Page: &Page{LacksEarliest: !s.timeline.IsWhole()}, first: first}
	if l.page != nil {
		p.isTotalKnown = true
		p.Total = l.page.Total
	}
	err := s.ask(l.what, unlimited, func() error {
		s.timeline.Seek(l.until)
		return l.scan(p)
	})
	if err != nil {
		return err
	}
	if !p.isTotalKnown {
		p.Total = p.count
	}
	l.page = p.Page
	return nil
}

var errNoList = errors.New("there is no list of this run's events: `calls` and `history` make one")

// checkEntry says why the last list has no entry with a number, if so.
func (s *Session) checkEntry(number int) error {
	switch l := s.list; {
	case l == nil:
		return errNoList
	case l.earliest != s.timeline.Earliest():
		return errors.New("the start of that list is no longer in the history; ask again")
	case number < 1 || number > l.page.Total:
		return fmt.Errorf("there is no entry %d: the list has %d", number, l.page.Total)
	default:
		return nil
	}
}

// PageFrom returns the page of the last list that starts at an entry or, for 0, the next page.
func (s *Session) PageFrom(number int) (*Page, error) {
	if l := s.list; l != nil && number == 0 {
		entries := l.page.Entries
		if len(entries) == 0 || entries[len(entries)-1].Number == l.page.Total {
			return nil, errors.New("the list has no more entries")
		}
		number = entries[len(entries)-1].Number + 1
	}
	err := s.checkEntry(number)
	if err == nil {
		err = s.turnTo(s.list, number)
	}
	if err != nil {
		return nil, err
	}
	return s.list.page, nil
}

// Goto goes to an entry of the last list, whatever breakpoints lie between.
func (s *Session) Goto(number int) (*Stop, error) {
	err := s.checkEntry(number)
	if err != nil {
		return nil, err
	}
	l := *s.list // a copy, so that the next page stays the same
	index := number - l.page.Entries[0].Number
	if index < 0 || index >= len(l.page.Entries) {
		index = 0
		err = s.turnTo(&l, number)
	}
	if err != nil {
		return nil, err
	}
	var stop *Stop
	err = s.goBack("Going there", func() error {
		entry := l.page.Entries[index]
		s.jump(entry.position)
		stop = l.arrive(entry)
		return nil
	})
	if err != nil {
		return nil, err
	}
	return s.complete(stop), nil
}
