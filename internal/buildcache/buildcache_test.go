package buildcache

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"
	"time"
)

func open(t *testing.T) *Cache {
	t.Setenv(Variable, filepath.Join(t.TempDir(), "cache"))
	return Open()
}

func (c *Cache) pathOf(key string) string { return filepath.Join(c.folder, c.nameOf([]byte(key))) }

func write(t *testing.T, path string, data []byte, age time.Duration) {
	t.Helper()
	if err := os.WriteFile(path, data, 0o600); err != nil {
		t.Fatal(err)
	}
	setAge(t, path, age)
}

func setAge(t *testing.T, path string, age time.Duration) {
	t.Helper()
	if err := os.Chtimes(path, time.Time{}, time.Now().Add(-age)); err != nil {
		t.Fatal(err)
	}
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return err == nil
}

func TestEnvironmentChoosesTheFolder(t *testing.T) {
	home := t.TempDir()
	for _, name := range []string{"XDG_CACHE_HOME", "HOME", "LocalAppData"} {
		t.Setenv(name, home)
	}
	t.Setenv(Variable, "")
	if c := Open(); !strings.HasPrefix(c.folder, home) || exists(c.folder) {
		t.Errorf("the folder is %s, or was made too soon", c.folder)
	}
	t.Setenv(Variable, Off)
	if Open() != nil {
		t.Error("the cache is not off")
	}
}

func TestEntryIsOnlyForItsKeyAndItsCompiler(t *testing.T) {
	c := open(t)
	c.Put([]byte("key"), []byte("old"))
	c.Put([]byte("key"), []byte("new"))
	if got := Open().Get([]byte("key")); string(got) != "new" {
		t.Errorf("got %q", got)
	}
	other := Open()
	other.compiler = func() []byte { return []byte("another") }
	if c.Get([]byte("other")) != nil || other.Get([]byte("key")) != nil {
		t.Error("an entry was found under another key, or by another compiler")
	}
	other.compiler = func() []byte { return nil }
	other.Put([]byte("key"), []byte("data"))
	if other.Get([]byte("key")) != nil {
		t.Error("a compiler with no identity has an entry")
	}
}

func TestCompilersAreToldApart(t *testing.T) {
	path := filepath.Join(t.TempDir(), "omlvm")
	date := time.Unix(1, 0)
	padding := strings.Repeat(" ", headSize)
	identities := map[string]bool{}
	for _, build := range []struct {
		text string
		date time.Time
	}{{"a" + padding, date}, {"b" + padding, date}, {"a" + padding + " ", date}, {"a" + padding, date.Add(time.Second)}} {
		write(t, path, []byte(build.text), 0)
		if err := os.Chtimes(path, time.Time{}, build.date); err != nil {
			t.Fatal(err)
		}
		identities[string(identifyFile(path))] = true
	}
	if len(identities) != 4 {
		t.Errorf("four builds have %d identities", len(identities))
	}
}

func TestDamagedEntryIsMissing(t *testing.T) {
	c := open(t)
	c.Put([]byte("key"), []byte("some contents"))
	c.Put([]byte("other"), []byte("other contents"))
	whole, _ := os.ReadFile(c.pathOf("key"))
	misplaced, _ := os.ReadFile(c.pathOf("other"))
	damaged := [][]byte{misplaced, make([]byte, len(whole))}
	for i := range whole {
		flipped := bytes.Clone(whole)
		flipped[i] ^= 1
		damaged = append(damaged, flipped, whole[:i])
	}
	for _, data := range damaged {
		write(t, c.pathOf("key"), data, 0)
		if got := c.Get([]byte("key")); got != nil {
			t.Errorf("%q was read as %q", data, got)
		}
	}
	c.Put([]byte("key"), []byte("mended"))
	if got := c.Get([]byte("key")); string(got) != "mended" {
		t.Errorf("got %q", got)
	}
}

func TestUnusableFolderKeepsNothing(t *testing.T) {
	c := open(t)
	write(t, c.folder, []byte("a file"), 0)
	c.Put([]byte("key"), []byte("data"))
	if data, _ := os.ReadFile(c.folder); c.Get([]byte("key")) != nil || string(data) != "a file" {
		t.Error("an entry was found, or the file was changed")
	}
}

func TestBuildsShareAFolder(t *testing.T) {
	open(t)
	var builds sync.WaitGroup
	for build := range 4 {
		builds.Go(func() {
			c := Open()
			c.limit = 16 * blockSize
			for i := range 50 {
				key := fmt.Append(nil, i%20)
				c.Put(key, bytes.Repeat(key, 1000*(build+1)))
				if got := c.Get(key); len(bytes.ReplaceAll(got, key, nil)) > 0 || len(got)%1000 != 0 {
					t.Errorf("%d bytes were read under %s", len(got), key)
				}
			}
		})
	}
	builds.Wait()
}

func TestFolderIsBounded(t *testing.T) {
	const room = 40
	c := open(t)
	c.limit = room * blockSize
	c.Put([]byte("used"), nil)
	c.Put([]byte("unused"), nil)
	setAge(t, c.pathOf("used"), 100*time.Hour)
	setAge(t, c.pathOf("unused"), 50*time.Hour)
	foreign, abandoned, unfinished := filepath.Join(c.folder, "notes.unit"), filepath.Join(c.folder, ".omlvm-1"), filepath.Join(c.folder, ".omlvm-2")
	write(t, foreign, nil, 200*time.Hour)
	write(t, abandoned, nil, 2*abandonedAfter)
	write(t, unfinished, nil, 0)
	c.Get([]byte("used"))
	for i := range 3 * room {
		key := fmt.Sprint(i)
		c.Put([]byte(key), nil)
		setAge(t, c.pathOf(key), time.Hour)
		entries, _ := filepath.Glob(filepath.Join(c.folder, "????????*"+entrySuffix))
		if len(entries) > room {
			t.Fatalf("there are %d entries", len(entries))
		}
	}
	for path, want := range map[string]bool{c.pathOf("used"): true, c.pathOf("unused"): false, foreign: true, abandoned: false, unfinished: true} {
		if exists(path) != want {
			t.Errorf("%s: exists is %v", path, !want)
		}
	}
}
