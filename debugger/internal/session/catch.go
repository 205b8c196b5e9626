package session

import (
	"slices"
	"strings"

	"github.com/omlvm/omlvm/internal/code"
)

// Catch stops where an exception is raised: one with the given constructor, or any if that is "".
func (s *Session) Catch(name string) (*Breakpoint, error) {
	if name == "" {
		return s.add(&Breakpoint{Kind: AtCatch, What: "of any exception"}), nil
	}
	// A constructor's name is a string constant of the program that defines it.
	known := s.ExceptionNames()
	if !slices.ContainsFunc(known, func(full string) bool { return isNamed(full, name) }) {
		for i, full := range known {
			known[i] = full[strings.LastIndexByte(full, '.')+1:]
		}
		return nil, unknown("exception", name, known)
	}
	return s.add(&Breakpoint{Kind: AtCatch, What: "of " + name, exception: name}), nil
}

// ExceptionNames lists the exception constructors that the program may raise.
func (s *Session) ExceptionNames() (names []string) {
	for e := range code.ExceptionCount {
		names = append(names, e.String())
	}
	for _, f := range s.program.Functions {
		for pc, in := range f.Code {
			if in.Op == code.NewExtension && f.Code[pc-1].Op == code.Const {
				names = append(names, s.program.ExceptionName(s.program.Constants[f.Code[pc-1].A].Text))
			}
		}
	}
	return names
}

// catchesHere lists the hits of the exception being raised, if it is new.
func (s *Session) catchesHere() (hits []hit) {
	m := s.timeline.Machine
	if s.timeline.Task.Origin() != s.timeline.Now() {
		return nil
	}
	constructor := m.Exception
	if m.Is(constructor, 0) {
		constructor = m.Field(constructor, 0)
	}
	for _, b := range s.armed {
		if b.Kind == AtCatch && (b.exception == "" || isNamed(s.program.ExceptionName(m.DescribeException(constructor)), b.exception)) {
			hits = append(hits, hit{breakpoint: b})
		}
	}
	return hits
}
