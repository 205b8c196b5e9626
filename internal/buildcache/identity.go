package buildcache

import (
	"crypto/sha256"
	"fmt"
	"io"
	"os"
	"runtime"
)

// This file tells one build of omlvm from another, also when both have the same version.

// headSize covers the build ID, which Go's linker puts near the start of an executable, and
// which is a hash of all the rest. The size and the time stand in where a packager has left it out.
const headSize = 32 << 10

// identify returns a hash that differs between any two compilers, or nil if this one cannot be read.
func identify() []byte {
	if runtime.GOOS == "linux" {
		return identifyFile("/proc/self/exe") // it is still the running program after an upgrade
	}
	path, err := os.Executable()
	if err != nil {
		return nil
	}
	return identifyFile(path)
}

func identifyFile(path string) []byte {
	file, err := os.Open(path)
	if err != nil {
		return nil
	}
	defer func() { _ = file.Close() }() // it is only read
	info, err := file.Stat()
	if err != nil {
		return nil
	}
	head, err := io.ReadAll(io.LimitReader(file, headSize))
	if err != nil {
		return nil
	}
	hash := sha256.Sum256(fmt.Appendf(head, "%d %d", info.Size(), info.ModTime().UnixNano()))
	return hash[:]
}
