package host

import (
	"cmp"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"
)

// fileCalls are the portable calls on names. All but getcwd have a path as their first text.
var fileCalls = []posixCall{
	{"open", changes, posixOpen},             // open_flags, permissions, closes on exec -> descriptor
	{"opendir", changes, posixOpenDirectory}, // -> descriptor
	{"stat", observes, func(s *System, x *exchange) error { return x.giveInfo(s.files().Stat(x.text(0))) }},
	{"lstat", observes, func(s *System, x *exchange) error { return x.giveInfo(s.files().Lstat(x.text(0))) }},
	{"access", observes, posixAccess},     // access_permissions
	{"readlink", observes, posixReadlink}, // -> target
	{"unlink", changes, func(s *System, x *exchange) error { return s.remove(x.text(0), false) }},
	{"rmdir", changes, func(s *System, x *exchange) error { return s.remove(x.text(0), true) }},
	{"rename", changes, func(s *System, x *exchange) error { return s.files().Rename(x.text(0), x.text(1)) }},
	{"mkdir", changes, posixMkdir},        // permissions
	{"truncate", changes, posixTruncate},  // size
	{"chmod", changes, posixChmod},        // permissions
	{"utimes", changes, posixUtimes},      // whether to use the present, then two times as seconds and nanoseconds
	{"link", changes, posixLink},          // new name
	{"symlink", changes, posixSymlink},    // new name
	{"realpath", observes, posixRealpath}, // -> path
	{"chdir", changes, func(s *System, x *exchange) error { return s.askAs(ChangeDir, x) }},
	{"getcwd", observes, func(s *System, x *exchange) error { return s.askAs(CurrentDir, x) }},
}

// askAs serves a call that Sys has too.
func (s *System) askAs(op Op, x *exchange) (err error) {
	x.reply, err = s.onProcess(Request{Op: op, Name: x.text(0)})
	return err
}

// files returns the granted files.
func (s *System) files() Files {
	if s.Files == nil {
		return noFiles{}
	}
	return s.Files
}

// noFiles refuse everything.
type noFiles struct{}

func (noFiles) OpenFile(string, int, fs.FileMode) (File, error) { return nil, syscall.EACCES }
func (noFiles) Stat(string) (fs.FileInfo, error)                { return nil, syscall.EACCES }
func (noFiles) Lstat(string) (fs.FileInfo, error)               { return nil, syscall.EACCES }
func (noFiles) Remove(string) error                             { return syscall.EACCES }
func (noFiles) Rename(_, _ string) error                        { return syscall.EACCES }
func (noFiles) Mkdir(string, fs.FileMode) error                 { return syscall.EACCES }
func (noFiles) Readlink(string) (string, error)                 { return "", syscall.EACCES }

func (s *System) filesToChange() (changeableFiles, error) {
	files, ok := s.Files.(changeableFiles)
	switch {
	case s.Files == nil:
		return nil, syscall.EACCES
	case !ok:
		return nil, syscall.EROFS
	}
	return files, nil
}

// specialModes are the meanings of the three bits above a file's permissions.
var specialModes = [...]fs.FileMode{fs.ModeSticky, fs.ModeSetgid, fs.ModeSetuid}

const firstSpecialBit = 9

// permissions converts a number such as 0o644. A confined program cannot make a file that
// runs with its owner's rights.
func (s *System) permissions(number int) fs.FileMode {
	mode := fs.FileMode(number) & fs.ModePerm
	for i, special := range specialModes {
		if s.Process && number>>(firstSpecialBit+i)&1 != 0 {
			mode |= special
		}
	}
	return mode
}

func posixOpen(s *System, x *exchange) error {
	const ignored = 0
	flag := combine(x.int(0), os.O_RDONLY, os.O_WRONLY, os.O_RDWR, ignored, os.O_APPEND, os.O_CREATE,
		os.O_TRUNC, os.O_EXCL, ignored, os.O_SYNC, os.O_SYNC)
	return x.result(s.open(x.text(0), flag, fs.FileMode(x.int(1))&fs.ModePerm, x.flag(2)))
}

func posixOpenDirectory(s *System, x *exchange) error {
	info, err := s.files().Stat(x.text(0))
	if err != nil {
		return err
	}
	if !info.IsDir() {
		return syscall.ENOTDIR
	}
	return x.result(s.open(x.text(0), os.O_RDONLY, 0, true))
}

// posixAccess judges by the permissions of the file's owner.
func posixAccess(s *System, x *exchange) error {
	const read, write, execute = 0o400, 0o200, 0o100
	info, err := s.files().Stat(x.text(0))
	if err != nil {
		return err
	}
	wanted := fs.FileMode(combine(x.int(0), read, write, execute))
	if wanted&write != 0 {
		_, err = s.filesToChange()
	}
	missing := wanted &^ info.Mode()
	if _, isFS := s.Files.(ReadOnlyFiles); isFS {
		missing &^= read // an fs.FS need not fill in permissions
	}
	if err == nil && missing != 0 {
		return syscall.EACCES
	}
	return err
}

func posixReadlink(s *System, x *exchange) error {
	target, err := s.files().Readlink(x.text(0))
	x.giveTexts(target)
	return err
}

func posixMkdir(s *System, x *exchange) error {
	return s.files().Mkdir(x.text(0), fs.FileMode(x.int(0))&fs.ModePerm)
}

func posixTruncate(s *System, x *exchange) error {
	file, _, err := s.openStream(x.text(0), os.O_WRONLY, 0)
	if err != nil {
		return err
	}
	err = syscall.EINVAL
	if stream, ok := file.(*os.File); ok {
		err = stream.Truncate(x.number(0))
	}
	return errors.Join(err, file.Close())
}

func posixChmod(s *System, x *exchange) error {
	files, err := s.filesToChange()
	if err != nil {
		return err
	}
	return files.Chmod(x.text(0), s.permissions(x.int(0)))
}

func posixUtimes(s *System, x *exchange) error {
	files, err := s.filesToChange()
	if err != nil {
		return err
	}
	if x.flag(0) {
		now := time.Now()
		return files.Chtimes(x.text(0), now, now)
	}
	return files.Chtimes(x.text(0), time.Unix(x.number(1), x.number(2)), time.Unix(x.number(3), x.number(4)))
}

func posixLink(s *System, x *exchange) error {
	files, err := s.filesToChange()
	if err != nil {
		return err
	}
	return files.Link(x.text(0), x.text(1))
}

// posixSymlink lets a confined program make only links that lead downwards. Wherever it then
// moves one, whoever follows it stays under the root.
func posixSymlink(s *System, x *exchange) error {
	files, err := s.filesToChange()
	if err != nil {
		return err
	}
	target := x.text(0)
	leadsDown := filepath.IsLocal(target) && !slices.Contains(strings.Split(filepath.ToSlash(target), "/"), "..")
	if !leadsDown && !s.Process {
		return syscall.EACCES
	}
	return files.Symlink(target, x.text(1))
}

func posixRealpath(s *System, x *exchange) error {
	if !s.Process {
		return syscall.EACCES
	}
	// Stat gives the system's own errors, and EvalSymlinks does not.
	path := x.text(0)
	_, statErr := os.Stat(path)
	if statErr != nil {
		return statErr
	}
	var cwdErr error
	if !filepath.IsAbs(path) {
		var cwd string
		cwd, cwdErr = syscall.Getwd()
		path = cwd + string(filepath.Separator) + path // Join would cancel ".." against a link
	}
	path, err := filepath.EvalSymlinks(path)
	x.giveTexts(path)
	return cmp.Or(cwdErr, err)
}

// A status is what stat tells of a file.
type status struct {
	mode                                      fs.FileMode
	size, links                               int64
	device, inode, user, group, specialDevice int64
	accessed, modified, changed               time.Time
}

// fileKinds are in the order of Unix.file_kind.
var fileKinds = [...]fs.FileMode{
	0, fs.ModeDir, fs.ModeDevice | fs.ModeCharDevice, fs.ModeDevice, fs.ModeSymlink, fs.ModeNamedPipe, fs.ModeSocket,
}

func (x *exchange) giveInfo(info fs.FileInfo, err error) error {
	if err != nil {
		return err
	}
	when := info.ModTime()
	st := status{mode: info.Mode(), size: info.Size(), links: 1, accessed: when, modified: when, changed: when}
	addSystemStatus(&st, info)
	x.giveStatus(st)
	return nil
}

// giveStatus gives the fields of Unix.stats, with each time as seconds and nanoseconds.
func (x *exchange) giveStatus(st status) {
	kind := max(slices.Index(fileKinds[:], st.mode.Type()), 0)
	permissions := int64(st.mode.Perm())
	for i, special := range specialModes {
		permissions |= bit(st.mode&special != 0) << (firstSpecialBit + i)
	}
	x.give(st.device, st.inode, int64(kind), permissions, st.links, st.user, st.group, st.specialDevice, st.size)
	for _, when := range [...]time.Time{st.accessed, st.modified, st.changed} {
		if when.IsZero() {
			when = time.Unix(0, 0)
		}
		x.give(when.Unix(), int64(when.Nanosecond()))
	}
}
