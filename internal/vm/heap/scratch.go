package heap

// MapScratch returns zeroed memory for an engine's stack. Where the system allows,
// it takes no room until it is touched. It panics with ErrNoMemory.
func MapScratch(size int) []byte {
	memory, err := mapRegion(size)
	if err != nil {
		panic(ErrNoMemory)
	}
	return memory
}

// UnmapScratch returns the result of MapScratch to the system.
func UnmapScratch(memory []byte) { unmapRegion(memory) }
