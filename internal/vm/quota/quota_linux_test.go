package quota

import (
	"errors"
	"testing"
)

func TestCodeLeavesMostMappingsToHeaps(t *testing.T) {
	parts := int(codeBound() / 10)
	var reserved []*Mapping
	for {
		mapping, err := Reserve(1<<20, parts)
		if err != nil {
			break
		}
		reserved = append(reserved, mapping)
		if len(reserved) > 100 {
			t.Fatal("code is never refused")
		}
	}
	if MayReserve(parts) {
		t.Error("MayReserve disagrees with Reserve")
	}
	block, err := Map(1 << 16)
	if err != nil {
		t.Fatal("a heap is refused along with code:", err)
	}
	block.Close()

	// Even a heap is refused before the system would refuse Go.
	if err := reserved[0].Use(0, int(mostMappings()*3/4-process.mappings.Load())); err != nil {
		t.Fatal(err)
	}
	if _, err := Map(1 << 16); !errors.Is(err, ErrRefused) {
		t.Errorf("past the bound, Map gives %v", err)
	}
	for _, mapping := range reserved {
		mapping.Close()
		mapping.Close()
	}
	if left := process.mappings.Load(); left != 0 {
		t.Errorf("%d mappings are still counted", left)
	}
}

func TestTidyFreesWhatWasDropped(t *testing.T) {
	const size = leastSweep / 4
	for range 20 {
		Tidy()
		mapping, err := Map(size / 2)
		if err == nil {
			err = mapping.Resize(size, 0)
		}
		if err != nil {
			t.Fatal(err)
		}
		if mapped := process.mapped.Load(); mapped > 15*size {
			t.Fatalf("%d bytes are mapped", mapped)
		}
	}
	for tries := 0; process.blocks.Load() != 0; tries++ {
		if tries == 100 {
			t.Fatal("dropped blocks are never freed")
		}
		sweep()
	}
}
