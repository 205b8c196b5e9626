package main

// pprof lists sources only from the disk. So this file copies those that a profile holds
// to a temporary folder, in which pprof looks first.

import (
	"os"
	"os/signal"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"syscall"
	"time"

	"github.com/google/pprof/profile"

	"github.com/omlvm/omlvm/internal/compiler/source"
	"github.com/omlvm/omlvm/internal/vm/profiler"
)

// A sourceFolder is a driver.Fetcher that unpacks the sources of the profiles that it reads.
type sourceFolder struct {
	path  string // "" if there is no room for one
	flags *pprofFlags
	lock  sync.Mutex // pprof fetches profiles side by side
}

// open makes the folder. It is removed by close, or by the signal that ends pprof's server.
func (s *sourceFolder) open() {
	s.path, _ = os.MkdirTemp("", "omlvm-sources-")
	signals := make(chan os.Signal, 1)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go func() {
		<-signals
		s.close()
		os.Exit(exitInterrupted)
	}()
}

func (s *sourceFolder) close() { _ = os.RemoveAll(s.path) }

// searchPath is the default of -source_path.
func (s *sourceFolder) searchPath() string {
	current, _ := os.Getwd()
	return s.path + string(filepath.ListSeparator) + current
}

// Fetch returns no profile and no error to leave a name to pprof, as it does for the base
// of a comparison, whose sources may be older.
func (s *sourceFolder) Fetch(name string, _, _ time.Duration) (*profile.Profile, string, error) {
	if s.path == "" || !slices.Contains(s.flags.profiles, name) {
		return nil, "", nil
	}
	p := readProfile(name)
	if p == nil {
		return nil, "", nil
	}
	s.lock.Lock()
	defer s.lock.Unlock()
	for file, text := range profiler.Sources(p) {
		s.unpack(p, file, text)
	}
	return p, "", nil
}

// readProfile returns nil unless name is an ordinary file that holds a profile.
func readProfile(name string) *profile.Profile {
	if !source.IsRegular(name) {
		return nil
	}
	data, _ := os.ReadFile(name)
	p, _ := profile.ParseData(data)
	return p
}

// unpack writes one source. A name that would lead out of the folder is changed in the profile,
// unless it is an absolute path at which the same text still lies.
func (s *sourceFolder) unpack(p *profile.Profile, name, text string) {
	if filepath.IsAbs(name) && holdsText(name, text) {
		return
	}
	local := localName(name)
	path := filepath.Join(s.path, local)
	err := os.MkdirAll(filepath.Dir(path), 0o700)
	if err == nil {
		err = os.WriteFile(path, []byte(text), 0o600)
	}
	if err != nil {
		return // pprof then says that it finds no source
	}
	for _, f := range p.Function {
		if f.Filename == name {
			f.Filename = local
		}
	}
}

func holdsText(path, text string) bool {
	info, err := os.Stat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() != int64(len(text)) {
		return false
	}
	data, _ := os.ReadFile(path)
	return string(data) == text
}

// localName drops the root of a path, and writes each step upward as "__".
func localName(name string) string {
	if filepath.IsLocal(name) {
		return name
	}
	name = filepath.ToSlash(filepath.Clean(name[len(filepath.VolumeName(name)):]))
	return strings.ReplaceAll(strings.TrimLeft(name, "/"), "..", "__")
}
