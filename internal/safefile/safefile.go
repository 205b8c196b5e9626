// Package safefile writes files whole or not at all: a reader sees the old contents
// or the new, and a failure leaves the old.
package safefile

import (
	"errors"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// The permissions of a new file, before the user's mask applies.
const (
	dataMode       fs.FileMode = 0o666
	executableMode fs.FileMode = 0o777
)

// Write replaces the file at path, or the one that it links to, and keeps its permissions.
// A device or a pipe is written in place.
func Write(path string, data []byte) error { return write(path, data, dataMode) }

// WriteExecutable is Write, except that the file gets the permissions of a new program.
func WriteExecutable(path string, data []byte) error { return write(path, data, executableMode) }

func write(path string, data []byte, mode fs.FileMode) error {
	info, err := os.Stat(path)
	exists := err == nil
	if exists && !info.Mode().IsRegular() {
		return os.WriteFile(path, data, mode)
	}
	if target, err := filepath.EvalSymlinks(path); err == nil {
		path = target
	}
	if !exists || mode != dataMode {
		info = nil
	}
	return replace(path, data, mode, info)
}

// Replace puts a new file at path, in place of any file or link.
func Replace(path string, data []byte) error { return replace(path, data, dataMode, nil) }

const temporaryPrefix = ".omlvm-"

// IsTemporary reports whether a file's name is that of a write that is not finished.
func IsTemporary(name string) bool { return strings.HasPrefix(name, temporaryPrefix) }

// replace gives the new file the permissions of old or, if that is nil, mode.
func replace(path string, data []byte, mode fs.FileMode, old fs.FileInfo) error {
	temporary := filepath.Join(filepath.Dir(path), temporaryPrefix+strconv.FormatUint(rand.Uint64(), 36))
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, mode)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if err == nil && old != nil {
		err = f.Chmod(old.Mode().Perm())
	}
	err = errors.Join(err, f.Close())
	if err == nil {
		err = os.Rename(temporary, path)
	}
	if err != nil {
		return errors.Join(err, os.Remove(temporary))
	}
	return nil
}
