package libm

import (
	"encoding/binary"
	"hash/fnv"
	"testing"
)

// pinned has a hash of each function's results. They must be the same on every processor, so
// run this for arm64 too: GOARCH=arm64 go test -exec qemu-aarch64.
var pinned = map[string]uint32{
	"exp": 0x48c7fc30, "exp2": 0x7feb51b1, "expm1": 0x643c042e, "cbrt": 0x2212ba24,
	"log": 0xe0ad445a, "log2": 0x09781a86, "log10": 0x7f8e7f21, "log1p": 0x5706634b,
	"sin": 0x0a8ff55a, "cos": 0x31debe9b, "tan": 0xa0cb0625, "asin": 0xa8c6bf67,
	"acos": 0x64fa6c39, "atan": 0x63661865, "sinh": 0x6d127d05, "cosh": 0x60ace3a5,
	"tanh": 0x3fd9c329, "asinh": 0xadf19677, "acosh": 0x3a108162, "atanh": 0xa6ed2c38,
	"erf": 0xcc525c88, "erfc": 0xf83a71bf, "floor": 0xb0682e68, "ceil": 0x8b767c49,
	"trunc": 0x399a7a2e, "round": 0xb68fd270, "fraction": 0xe7ff1b76, "pow": 0x875b3b11,
	"atan2": 0x5929a964, "hypot": 0x56b379d7, "fmod": 0x14dc2c8e, "nextafter": 0xb2211a61,
}

func TestResultsArePinned(t *testing.T) {
	arguments := subject{kinds: [][2]source{
		{between(-1, 1), between(-1, 1)}, {between(0, 30), between(-30, 30)}, {between(-750, 750), between(-100, 100).whole()},
		{sized(-60, 60).signed(), sized(-8, 8)}, {sized(-1074, 1023).signed(), sized(-1074, 1023).signed()},
	}}
	for _, f := range counterparts() {
		hash := fnv.New32a()
		add := func(x, y float64) {
			_, _ = hash.Write(binary.LittleEndian.AppendUint64(nil, uint64(bitsOf(f.ours(x, y)))))
		}
		arguments.each(10000, add)
		for _, x := range specialArguments() {
			for _, y := range specialArguments() {
				add(x, y)
			}
		}
		if hash.Sum32() != pinned[f.name] {
			t.Errorf("the results have changed: %q: %#08x,", f.name, hash.Sum32())
		}
	}
}
