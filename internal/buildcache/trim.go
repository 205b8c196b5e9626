package buildcache

import (
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/omlvm/omlvm/internal/safefile"
)

// This file bounds the size of the folder, without listing it at every build.
//
// Each write appends to a tally one byte for each block that it used. Appending needs no lock,
// and the tally's size says how much the folder has grown. When that is a quarter of the limit,
// the entries that were used longest ago are removed until three quarters are left.

const (
	tallyName = "omlvm-growth"
	blockSize = 4 << 10
	// abandonedAfter is the age of a temporary file whose build must have been killed.
	abandonedAfter = time.Hour
)

func blocks(size int64) int64 { return (size + blockSize - 1) / blockSize }

// noteGrowth counts an entry that has been written, and trims the folder if it is time to.
func (c *Cache) noteGrowth(size int64) {
	path := filepath.Join(c.folder, tallyName)
	grown, err := appendZeros(path, blocks(size))
	if err == nil && grown < blocks(c.limit/4) {
		return
	}
	_ = os.Remove(path) // if it stays, the next write trims again
	c.trim(blocks(c.limit - c.limit/4))
}

// appendZeros lengthens a file, and returns its new size.
func appendZeros(path string, count int64) (int64, error) {
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600)
	if err != nil {
		return 0, err
	}
	defer func() { _ = file.Close() }() // a lost count only delays the trimming
	_, err = file.Write(make([]byte, count))
	if err != nil {
		return 0, err
	}
	info, err := file.Stat()
	if err != nil {
		return 0, err
	}
	return info.Size(), nil
}

// trim keeps the most recently used entries that fit in a number of blocks.
func (c *Cache) trim(room int64) {
	var entries []fs.FileInfo
	files, _ := os.ReadDir(c.folder) // what it could list
	for _, file := range files {
		info, err := file.Info()
		switch {
		case err != nil: // another build has removed it
		case isEntryName(file.Name()):
			entries = append(entries, info)
		case safefile.IsTemporary(file.Name()) && time.Since(info.ModTime()) > abandonedAfter:
			c.remove(info)
		}
	}
	slices.SortFunc(entries, func(a, b fs.FileInfo) int { return b.ModTime().Compare(a.ModTime()) })
	for _, entry := range entries {
		room -= blocks(entry.Size())
		if room < 0 {
			c.remove(entry)
		}
	}
}

func (c *Cache) remove(file fs.FileInfo) {
	_ = os.Remove(filepath.Join(c.folder, file.Name())) // another build may have been first
}

func isEntryName(name string) bool {
	hash, isEntry := strings.CutSuffix(name, entrySuffix)
	return isEntry && len(hash) == 2*nameBytes && strings.Trim(hash, "0123456789abcdef") == ""
}
