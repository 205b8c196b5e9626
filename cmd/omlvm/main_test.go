package main

import (
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts the command on PATH, as omlvm.
func TestMain(m *testing.M) { testscript.Main(m, map[string]func(){"omlvm": main}) }
