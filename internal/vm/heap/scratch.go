package heap

import "github.com/omlvm/omlvm/internal/vm/quota"

// MapScratch returns zeroed memory for an engine's stack. Where the system allows,
// it takes no room until it is touched. It panics with ErrNoMemory.
func MapScratch(size int) *quota.Mapping {
	mapping, err := quota.Map(size)
	if err != nil {
		panic(err)
	}
	return mapping
}
