//go:build !linux

package heap

// growRegion replaces a region by a larger one that starts with the same used bytes.
func growRegion(memory []byte, used, size int) ([]byte, error) {
	larger, err := mapRegion(size)
	if err != nil {
		return nil, err
	}
	copy(larger, memory[:used])
	unmapRegion(memory)
	return larger, nil
}
