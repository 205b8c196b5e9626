package code_test

import (
	"math/rand/v2"
	"runtime"
	"slices"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
)

func TestAForgedLengthAllocatesInProportionToTheFile(t *testing.T) {
	const bytesPerByte = 200
	// Large counts, as MessagePack, a varint and the end of a record write them.
	lengths := []string{"\xdd\x00\xff\xff\xff", "\xdc\xff\xff", "\xfe\xff\xff\x0f", "\xfe\x7f", "\x00\xff\xff\xff"}
	good := compile(t, partlyRun)
	contents := good[headerSize : len(good)-4]
	random := rand.New(rand.NewPCG(3, 4))
	var before, after runtime.MemStats
	for trial := range 1000 {
		changed := slices.Clone(contents)
		copy(changed[random.IntN(len(changed)):], lengths[trial%len(lengths)])
		file := framed(code.FormatVersion, changed)
		runtime.ReadMemStats(&before)
		_, _ = code.Decode(file) // a change in a text does no harm
		runtime.ReadMemStats(&after)
		if allocated := after.TotalAlloc - before.TotalAlloc; allocated > bytesPerByte*uint64(len(file)) {
			t.Fatalf("trial %d: %d bytes took %d", trial, len(file), allocated)
		}
	}
}
