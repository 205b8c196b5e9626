//go:build !linux

package quota

import "math"

// mostMappings is no bound, since only Linux has one.
func mostMappings() int64 { return math.MaxInt32 }

// resizeBytes replaces a mapping by one that starts with the same used bytes.
func resizeBytes(bytes []byte, used, size int) ([]byte, error) {
	resized, err := mapBytes(size)
	if err != nil {
		return nil, err
	}
	copy(resized, bytes[:used])
	unmapBytes(bytes)
	return resized, nil
}

func preferHugePages([]byte) {}
