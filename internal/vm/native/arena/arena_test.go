package arena

import (
	"math/rand/v2"
	"slices"
	"testing"
)

func TestListsAreZeroedAndNeverOverlap(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	var a Arena[int]
	for range 5 {
		var got, want [][]int
		for n := 1; n <= 2000; n++ {
			list := a.Make(random.IntN(1 + n/5))
			if slices.ContainsFunc(list, func(x int) bool { return x != 0 }) {
				t.Fatalf("a new list holds %v", list)
			}
			for i := range list {
				list[i] = n
			}
			got = append(got, list)
			want = append(want, slices.Clone(list))
			// Growing an older list must not write into its neighbour.
			older := random.IntN(len(got))
			got[older] = a.Append(got[older], -n)
			want[older] = append(want[older], -n)
		}
		if !slices.EqualFunc(got, want, slices.Equal) {
			t.Fatal("a list was changed through another")
		}
		a.Reset()
	}
}

func TestResetReusesMemory(t *testing.T) {
	var a Arena[int]
	first := a.New(1)
	a.Reset()
	if again := a.New(2); again != first || *again != 2 {
		t.Error("the first element after a reset is not where the first was before it")
	}
}
