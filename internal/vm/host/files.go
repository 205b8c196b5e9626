package host

import (
	"errors"
	"io/fs"
	"os"
	"path"
	"syscall"
	"time"
)

// Files is a file system, with the methods of os.Root.
type Files interface {
	OpenFile(name string, flag int, perm fs.FileMode) (File, error)
	Stat(name string) (fs.FileInfo, error)
	Lstat(name string) (fs.FileInfo, error)
	Remove(name string) error
	Rename(from, to string) error
	Mkdir(name string, perm fs.FileMode) error
	Readlink(name string) (string, error)
}

// changeableFiles are Files that may be written to.
type changeableFiles interface {
	Files
	Chmod(name string, mode fs.FileMode) error
	Chtimes(name string, accessed, modified time.Time) error
	Link(existing, name string) error
	Symlink(target, name string) error
}

// AllFiles are the files of the process.
type AllFiles struct{}

// OpenFile is os.OpenFile.
func (AllFiles) OpenFile(name string, flag int, perm fs.FileMode) (File, error) {
	return os.OpenFile(name, flag, perm)
}

// Stat is os.Stat.
func (AllFiles) Stat(name string) (fs.FileInfo, error) { return os.Stat(name) }

// Lstat is os.Lstat.
func (AllFiles) Lstat(name string) (fs.FileInfo, error) { return os.Lstat(name) }

// Remove is os.Remove.
func (AllFiles) Remove(name string) error { return os.Remove(name) }

// Rename is os.Rename.
func (AllFiles) Rename(from, to string) error { return os.Rename(from, to) }

// Mkdir is os.Mkdir.
func (AllFiles) Mkdir(name string, perm fs.FileMode) error { return os.Mkdir(name, perm) }

// Readlink is os.Readlink.
func (AllFiles) Readlink(name string) (string, error) { return os.Readlink(name) }

// Chmod is os.Chmod.
func (AllFiles) Chmod(name string, mode fs.FileMode) error { return os.Chmod(name, mode) }

// Chtimes is os.Chtimes.
func (AllFiles) Chtimes(name string, accessed, modified time.Time) error {
	return os.Chtimes(name, accessed, modified)
}

// Link is os.Link.
func (AllFiles) Link(existing, name string) error { return os.Link(existing, name) }

// Symlink is os.Symlink.
func (AllFiles) Symlink(target, name string) error { return os.Symlink(target, name) }

// RootFiles are the files under one directory.
type RootFiles struct{ *os.Root }

// OpenFile opens a file under the root.
func (r RootFiles) OpenFile(name string, flag int, perm fs.FileMode) (File, error) {
	return r.Root.OpenFile(name, flag, perm)
}

// ReadOnlyFiles are the files of an fs.FS.
type ReadOnlyFiles struct{ FS fs.FS }

// OpenFile opens a file for reading.
func (r ReadOnlyFiles) OpenFile(name string, flag int, _ fs.FileMode) (File, error) {
	if flag != os.O_RDONLY {
		return nil, syscall.EROFS
	}
	return r.FS.Open(path.Clean(name))
}

// Stat is fs.Stat.
func (r ReadOnlyFiles) Stat(name string) (fs.FileInfo, error) { return fs.Stat(r.FS, path.Clean(name)) }

// Lstat is fs.Lstat.
func (r ReadOnlyFiles) Lstat(name string) (fs.FileInfo, error) {
	return fs.Lstat(r.FS, path.Clean(name))
}

// Readlink is fs.ReadLink.
func (r ReadOnlyFiles) Readlink(name string) (string, error) {
	return fs.ReadLink(r.FS, path.Clean(name))
}

// Remove fails.
func (ReadOnlyFiles) Remove(string) error { return syscall.EROFS }

// Rename fails.
func (ReadOnlyFiles) Rename(_, _ string) error { return syscall.EROFS }

// Mkdir fails.
func (ReadOnlyFiles) Mkdir(string, fs.FileMode) error { return syscall.EROFS }

func (s *System) onName(r Request) (reply Reply, err error) {
	if s.Files == nil {
		return reply, syscall.EACCES
	}
	perm := fs.FileMode(r.Number) & fs.ModePerm
	switch r.Op {
	case Open:
		reply.Number, err = s.open(r.Name, r.Flags.system(), perm, true)
	case IsDirectory:
		var info fs.FileInfo
		info, err = s.Files.Stat(r.Name)
		if err == nil && info.IsDir() {
			reply.Number = 1
		}
	case Remove, RemoveDir:
		err = s.remove(r.Name, r.Op == RemoveDir)
	case Rename:
		err = s.Files.Rename(r.Name, r.Target)
	case MakeDir:
		err = s.Files.Mkdir(r.Name, perm)
	case ReadDir:
		reply.Texts, err = s.readDir(r.Name)
	}
	return reply, err
}

// open opens a granted file, and returns its descriptor.
func (s *System) open(name string, flag int, perm fs.FileMode, closesOnExec bool) (int64, error) {
	stream, isPipe, err := s.openStream(name, flag, perm)
	if err != nil {
		return 0, err
	}
	file := newOpenFile(stream, flag)
	if isPipe {
		file.endpoint = endpointOfPipe(stream)
	}
	_, file.changeable = s.Files.(changeableFiles)
	return s.addFile(file, closesOnExec)
}

func (f OpenFlags) system() int {
	flag := os.O_RDONLY
	for bit, meaning := range [...]int{os.O_RDONLY, os.O_WRONLY, os.O_WRONLY | os.O_APPEND, os.O_CREATE, os.O_TRUNC, os.O_EXCL} {
		if f>>bit&1 != 0 {
			flag |= meaning
		}
	}
	return flag
}

// remove tells files from directories, as Go's Remove does not.
func (s *System) remove(name string, directory bool) error {
	info, err := s.files().Lstat(name)
	switch {
	case err != nil:
		return err
	case info.IsDir() && !directory:
		return syscall.EISDIR
	case !info.IsDir() && directory:
		return syscall.ENOTDIR
	}
	return s.Files.Remove(name)
}

func (s *System) readDir(name string) (names []string, err error) {
	file, _, err := s.openStream(name, os.O_RDONLY, 0)
	if err != nil {
		return nil, err
	}
	directory, ok := file.(fs.ReadDirFile)
	if !ok {
		return nil, errors.Join(syscall.ENOTDIR, file.Close())
	}
	entries, err := directory.ReadDir(-1)
	for _, entry := range entries {
		names = append(names, entry.Name())
	}
	return names, errors.Join(err, file.Close())
}

func (s *System) onProcess(r Request) (reply Reply, err error) {
	switch {
	case !s.Process:
		err = syscall.EACCES
	case r.Op == ChangeDir:
		err = os.Chdir(r.Name)
	case r.Op == CurrentDir:
		reply.Texts = make([]string, 1)
		reply.Texts[0], err = syscall.Getwd()
	case s.caller.Impatient || s.hasJob(commandJob(r.Name)):
		reply.Number, err = s.commandAmongThreads(r.Name)
	default:
		reply.Number, err = s.command(r.Name)
	}
	return reply, err
}
