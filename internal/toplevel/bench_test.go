package toplevel

import (
	"fmt"
	"io"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/interp"
	"github.com/omlvm/omlvm/internal/vm/machine"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

// BenchmarkPhrases shows whether a phrase gets dearer as the session grows: compare
// -benchtime 500x with 5000x.
func BenchmarkPhrases(b *testing.B) {
	s, err := New(Config{Out: io.Discard, Machine: machine.Config{NewEngine: interp.New, Primitives: prim.Lookup}})
	if err != nil {
		b.Fatal(err)
	}
	defer s.Close()
	for i := 0; b.Loop(); i++ {
		s.consume(fmt.Sprintf("let f%d x = x;; class c%[1]d = object method m%[1]d = f%[1]d 1 end;; (new c%[1]d)#m%[1]d;;", i), false)
	}
}
