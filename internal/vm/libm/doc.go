// Package libm computes the elementary functions to the nearest float in all but rare cases,
// and to the same bits on every processor.
//
// The C library under OCaml rounds as well, so programs print the same digits. Go's math
// package is often an ulp or more away, so that its Log10(1000) is not 3, and its results
// depend on the processor. Only its exact operations are used here.
//
// Each function follows Tang, "Table-lookup algorithms for elementary functions and their
// error analysis": it finds the nearest point of a table, and goes on from there with a
// short series. The leading terms are kept in a pair of floats, and rounded once at the end.
//
// The native engine expands the exported functions in place, by formulas that
// native/formula/derive makes from this source. So they, and all that they call, keep to
// the part of Go that derive describes: no loops, and each if ends in a return. A function
// whose name starts with "slow" is exempt. It takes the special and extreme arguments, for
// which generated code returns to Go. After any change, run go generate ./...
//
// Invariants:
//   - Every function is pure, so a replayed run computes the same floats.
//   - A product that may reach a sum is written float64(a*b), or else as a call of fma.
//     Otherwise Go would fuse the two on some processors. Derive checks this.
//   - A NaN that is returned is the first NaN among the arguments, made quiet, or else the
//     one that OCaml returns on amd64. Its sign shows in print.
package libm

//go:generate go test -run TestTablesAreCurrent -update
