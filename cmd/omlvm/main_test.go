package main

import (
	"errors"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/omlvm/omlvm/internal/standalone"
)

// TestMain puts the command on PATH, as omlvm. The copies that build -exe makes of it go by any name.
func TestMain(m *testing.M) {
	if _, err := standalone.Program(); !errors.Is(err, standalone.ErrNoProgram) {
		main()
	}
	testscript.Main(m, map[string]func(){"omlvm": main})
}
