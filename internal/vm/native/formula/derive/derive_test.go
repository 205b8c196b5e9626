package main

import (
	"bytes"
	"os"
	"path/filepath"
	"strings"
	"testing"
)

func TestFormulasAreCurrent(t *testing.T) {
	want, err := generate("../../../libm")
	if err != nil {
		t.Fatal(err)
	}
	if got, err := os.ReadFile("../formulas_gen.go"); err != nil || !bytes.Equal(got, want) {
		t.Errorf("formulas_gen.go is stale (%v): run go generate ./...", err)
	}
}

func TestRefusals(t *testing.T) {
	const prelude = "package libm\nvar powers [1024]float64\nconst n int64 = 3\nfunc index(i int64) int64 { return i }\n"
	for source, want := range map[string]string{
		"func F(x float64) float64 { y := x * x; return y + 1 }":                  "may be fused",
		"func slow(x float64) float64 { x *= x; return x + 1 }":                   "may be fused",
		"func F(x float64) float64 { return powers[index(n)] }":                   "must be masked",
		"func F(x float64) float64 { return powers[index(n)&511] }":               "must be masked",
		"func F(x float64) float64 { return powers[index(n)&-2] }":                "must be masked",
		"func F(x float64) float64 { return powers[index(n)&(index(n)+1)] }":      "must be masked",
		"func F(x float64) float64 { return powers[index(n)|1] }":                 "must be masked",
		"func F(x float64) float64 { return float64(index(n) << 64) }":            "this operator",
		"func F(x float64) float64 { return float64(int64(x)) }":                  "this conversion",
		"func F(x float64) float64 { for x > 1 { x = x - 1 }; return x }":         "this statement",
		"func F(x float64) float64 { if x > 1 { x = 1 }; return x }":              "must end in a return",
		"func F(x float64) float64 { if x > 1 && x < 2 { return 0 }; return x }":  "this operator",
		"func F(x float64) float64 { if x > 1 { return 0 } else { return x } }":   "only a condition and a body",
		"func F(x float64) float64 { return min(x, 1) }":                          "cannot call",
		"func F(x float64) float64 { if x > 1 { return 0 }; return F(x+1) + 1. }": "this statement",
	} {
		folder := t.TempDir()
		if err := os.WriteFile(filepath.Join(folder, "f.go"), []byte(prelude+source), 0o644); err != nil {
			t.Fatal(err)
		}
		_, err := generate(folder)
		if err == nil || !strings.Contains(err.Error(), want) || !strings.Contains(err.Error(), "f.go:5:") {
			t.Errorf("%s\ngives %v, want %q at line 5", source, err, want)
		}
	}
}
