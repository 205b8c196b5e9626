// Package dispatch benchmarks the two-level method tables beside a flat table and a
// binary search. It tests the claim, in section 4.1 of Vouillon's "Conception et
// réalisation d'une extension du langage ML avec des objets", that the second level
// makes a lookup only 50% dearer.
//
//	go test -bench . ./bench/dispatch
package dispatch
