package prim

import (
	"crypto/md5"
	"hash"

	"golang.org/x/crypto/blake2b"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/lookout"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var digestPrimitives = []entry{
	{"bytes_md5", 3, bytesMD5},
	{"bytes_blake2b", 4, bytesBLAKE2b},
}

func bytesMD5(m *machine.Machine, a machine.Args) heap.Value {
	text := rangeAt(m, a, 0)
	if len(text) > lookout.Piece {
		return digestInPieces(m, md5.New(), text)
	}
	digest := md5.Sum(text) // which allocates nothing
	return newString(m, digest[:])
}

func digestInPieces(m *machine.Machine, h hash.Hash, text []byte) heap.Value {
	for _, piece := range lookout.Pieces(&m.Meter, text) {
		h.Write(piece)
	}
	return newString(m, h.Sum(nil))
}

// bytesBLAKE2b takes a range of a string, and the size of the digest in bytes.
func bytesBLAKE2b(m *machine.Machine, a machine.Args) heap.Value {
	h, err := blake2b.New(intAt(a, 3), nil)
	if err != nil {
		m.Fault("a BLAKE2b digest has from 1 to 64 bytes")
	}
	return digestInPieces(m, h, rangeAt(m, a, 0))
}
