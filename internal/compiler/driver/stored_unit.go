package driver

import (
	"github.com/omlvm/omlvm/internal/compiler/lower"
	"github.com/omlvm/omlvm/internal/compiler/object"
	"github.com/omlvm/omlvm/internal/compiler/stored"
)

// This file stores a unit's exports and its code, for the cache and the precompiled library.

func storeExports(exports *lower.Static) []byte {
	writer := stored.NewWriter()
	lower.TransferStatic(writer, exports)
	return writer.Written()
}

func restoreExports(data []byte) *lower.Static {
	return lower.TransferStatic(stored.NewReader(data), nil)
}

// isImplemented reports whether u has its exports and its code.
func (u *unit) isImplemented() bool { return u.compiled != nil || u.storedObject != nil }

// object returns the code of u, or nil if it has none.
func (u *unit) object() *object.Unit {
	if u.storedObject != nil {
		text := ""
		if !u.library {
			text = u.implementation.Text
		}
		u.compiled = object.Restore(u.storedObject, text)
		u.storedObject = nil
	}
	return u.compiled
}
