package prim

import (
	"crypto/md5"

	"golang.org/x/crypto/blake2b"

	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var digestPrimitives = []entry{
	{"bytes_md5", 3, bytesMD5},
	{"bytes_blake2b", 4, bytesBLAKE2b},
}

func bytesMD5(m *machine.Machine, a machine.Args) heap.Value {
	digest := md5.Sum(rangeAt(m, a, 0))
	return newString(m, digest[:])
}

// bytesBLAKE2b takes a range of a string, and the size of the digest in bytes.
func bytesBLAKE2b(m *machine.Machine, a machine.Args) heap.Value {
	hash, err := blake2b.New(intAt(a, 3), nil)
	if err != nil {
		m.Fault("a BLAKE2b digest has from 1 to 64 bytes")
	}
	hash.Write(rangeAt(m, a, 0))
	return newString(m, hash.Sum(nil))
}
