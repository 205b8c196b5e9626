package convert

// This file refuses, before ML can call a Go func, the types that convert only in the other
// direction. A Codec and a Signature serve both.

import (
	"cmp"
	"fmt"

	"github.com/omlvm/omlvm/internal/code"
)

// checkCallable returns an error unless Go can read all the arguments and make all the results.
func (s *Signature) checkCallable() error {
	if s.isCallable {
		return nil
	}
	r := s.results
	if r.errorType != nil && r.failure == nil {
		return fmt.Errorf("the Go type error does not match the ML type %v: return a struct with Ok and Error", r.errorType)
	}
	err := cmp.Or(checkParts(s.params, whyNotRead), checkParts(r.values, whyNotMade))
	s.isCallable = err == nil
	return err
}

func whyNotRead(t *Type) error {
	if t.row != nil && t.row.rigid && t.row.open {
		return fmt.Errorf("the ML type %v is open, so it may have tags that Go cannot name", t)
	}
	return nil
}

func whyNotMade(t *Type) error {
	if t.isPrivate() {
		return errPrivate(t)
	}
	if t.row != nil && t.row.isRigid() && !t.row.open {
		return fmt.Errorf("the ML type %v lets the caller leave out tags that Go may make", t)
	}
	return nil
}

// checkParts applies a check to the ML type of each part that some codecs copy.
func checkParts(codecs []*Codec, check func(*Type) error) error {
	seen := map[*Codec]bool{}
	pending := append([]*Codec{}, codecs...)
	for len(pending) > 0 {
		codec := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		t := codec.mlType.resolved()
		isHeld := codec.form == asHandle || codec.form == asInterface
		// The parts of these go the other way, and are checked when Go's func crosses.
		hasCalls := t.kind == code.FunctionType || t.kind == code.ObjectType
		if seen[codec] || isHeld || hasCalls {
			continue
		}
		seen[codec] = true
		if err := check(t); err != nil {
			return err
		}
		pending = append(pending, codec.parts...)
	}
	return nil
}
