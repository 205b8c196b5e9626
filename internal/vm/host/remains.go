package host

// This file lets what a program has opened be closed once its machine is unreachable. The System
// itself cannot serve for that: its grants are the host's, and may well point to the machine.

import "slices"

// Remains returns a System that has no grants, and only what CloseAll would release. It returns
// nil if there is nothing. Its CloseAll may be called once s will never be used again.
func (s *System) Remains() *System {
	s.isUsed = false
	var opened []descriptor
	for _, d := range s.descriptors {
		if d.file != nil && !d.file.standard {
			opened = append(opened, d)
		}
	}
	if len(opened)+len(s.children)+len(s.relays) == 0 && s.signals == nil {
		return nil
	}
	remains := &System{descriptors: opened, children: slices.Clone(s.children), signals: s.signals}
	for _, r := range s.relays {
		remains.relays = append(remains.relays, &relay{entrance: r.entrance, exit: r.exit})
	}
	return remains
}

// RemainsMayDiffer reports whether there has been a request since the last call of Remains.
func (s *System) RemainsMayDiffer() bool { return s.isUsed }
