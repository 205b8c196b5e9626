package main

import (
	"errors"
	"os"
	"path/filepath"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"

	"github.com/omlvm/omlvm/internal/buildcache"
	"github.com/omlvm/omlvm/internal/standalone"
)

// TestMain puts the command on PATH, as omlvm. The copies that build -exe makes of it go by any name.
func TestMain(m *testing.M) {
	if _, err := standalone.Program(); !errors.Is(err, standalone.ErrNoProgram) {
		main()
	}
	testscript.Main(withoutCache{m}, map[string]func(){"omlvm": main})
}

// withoutCache keeps the tests out of the user's cache. A test that wants one gives it a folder.
type withoutCache struct{ *testing.M }

func (m withoutCache) Run() int {
	if err := os.Setenv(buildcache.Variable, buildcache.Off); err != nil {
		panic(err)
	}
	return m.M.Run()
}

// useOwnCache gives a script a cache in its temporary folder.
func useOwnCache(env *testscript.Env) error {
	env.Setenv(buildcache.Variable, filepath.Join(env.WorkDir, ".tmp", "cache"))
	return nil
}
