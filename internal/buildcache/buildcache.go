// Package buildcache keeps what earlier builds made, as files in a folder. It knows nothing of
// what they hold: the driver chooses the keys and the contents.
//
// A file is named by a hash of its key and of the running compiler, so that no other version
// reads it. It ends in a checksum of its name and contents.
//
// Invariants:
//   - No failure is reported. An entry that cannot be read is missing, and one that cannot be
//     written is dropped.
//   - Entries are written whole and then renamed, so builds may share a folder without a lock.
//   - Only files that this package names are ever removed.
package buildcache

import (
	"crypto/sha256"
	"encoding/binary"
	"encoding/hex"
	"hash/crc32"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/omlvm/omlvm/internal/safefile"
)

// Variable is the environment variable that names the cache's folder, or is [Off].
const (
	Variable = "OMLVM_CACHE"
	Off      = "off"
)

// defaultLimit bounds the bytes in the folder. A project of 100,000 lines takes about a twentieth.
const defaultLimit = 256 << 20

const (
	nameBytes    = 20 // of the hash
	entrySuffix  = ".unit"
	checksumSize = 4
	// usePrecision is how stale an entry's time of last use may be. It saves a write for each read.
	usePrecision = time.Hour
)

// A Cache is a folder of entries. Any number of goroutines and processes may use one at once.
type Cache struct {
	folder string
	limit  int64
	// compiler identifies the running program, or gives nil if nothing can.
	compiler func() []byte
}

// Open returns the cache that the environment chooses, or nil if there is none.
// It does not touch the disk.
func Open() *Cache {
	folder := os.Getenv(Variable)
	if folder == Off {
		return nil
	}
	if folder == "" {
		root, err := os.UserCacheDir()
		if err != nil {
			return nil
		}
		folder = filepath.Join(root, "omlvm")
	}
	return &Cache{folder: folder, limit: defaultLimit, compiler: sync.OnceValue(identify)}
}

func (c *Cache) nameOf(key []byte) string {
	hash := sha256.New()
	hash.Write(c.compiler())
	hash.Write(key)
	return hex.EncodeToString(hash.Sum(nil)[:nameBytes]) + entrySuffix
}

func checksum(name string, contents []byte) uint32 {
	return crc32.Update(crc32.ChecksumIEEE([]byte(name)), crc32.IEEETable, contents)
}

// Get returns what was last put under a key, or nil.
func (c *Cache) Get(key []byte) []byte {
	name := c.nameOf(key)
	path := filepath.Join(c.folder, name)
	info, err := os.Lstat(path)
	if err != nil || !info.Mode().IsRegular() || info.Size() > c.limit {
		return nil
	}
	data, err := os.ReadFile(path)
	end := len(data) - checksumSize
	if err != nil || end < 0 || binary.BigEndian.Uint32(data[end:]) != checksum(name, data[:end]) {
		return nil
	}
	if time.Since(info.ModTime()) > usePrecision {
		_ = os.Chtimes(path, time.Time{}, time.Now()) // at worst, the entry is removed too soon
	}
	return data[:end]
}

// Put keeps contents under a key, if it can.
func (c *Cache) Put(key, contents []byte) {
	const private = 0o700
	if c.compiler() == nil {
		return
	}
	name := c.nameOf(key)
	data := binary.BigEndian.AppendUint32(contents[:len(contents):len(contents)], checksum(name, contents))
	if os.MkdirAll(c.folder, private) != nil || safefile.Replace(filepath.Join(c.folder, name), data) != nil {
		return
	}
	c.noteGrowth(int64(len(data)))
}
