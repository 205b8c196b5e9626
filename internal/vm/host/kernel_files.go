//go:build linux || darwin

package host

import (
	"errors"
	"io"
	"io/fs"
	"os"
	"syscall"
	"time"

	"golang.org/x/sys/unix"
)

// kernelFileCalls take the same arguments as the portable calls of the same names.
var kernelFileCalls = []posixCall{
	{"open", changes, kernelOpen},
	{"access", observes, kernelAccess},
	{"unlink", changes, func(_ *System, x *exchange) error { return unix.Unlink(x.text(0)) }},
	{"rmdir", changes, func(_ *System, x *exchange) error { return unix.Rmdir(x.text(0)) }},
	{"rename", changes, func(_ *System, x *exchange) error { return unix.Rename(x.text(0), x.text(1)) }},
	{"mkdir", changes, func(_ *System, x *exchange) error { return unix.Mkdir(x.text(0), uint32(x.int(0))) }},
	{"truncate", changes, func(_ *System, x *exchange) error { return unix.Truncate(x.text(0), x.number(0)) }},
	{"mkfifo", changes, func(_ *System, x *exchange) error { return unix.Mkfifo(x.text(0), uint32(x.int(0))) }},
	{"chown", changes, func(_ *System, x *exchange) error { return unix.Chown(x.text(0), x.int(0), x.int(1)) }},
	{"chroot", changes, func(_ *System, x *exchange) error { return unix.Chroot(x.text(0)) }},
	{"umask", changes, func(_ *System, x *exchange) error { return x.result(int64(unix.Umask(x.int(0))), nil) }},
	{"linkat", changes, kernelLinkAt}, // path, new name, whether to follow a link
	{"fchown", changes, kernelFchown}, // descriptor, user, group
	{"pipe", changes, kernelPipe},     // closes on exec -> exit, entrance
	{"lockf", changes, kernelLock},    // descriptor, lock_command, length
}

func kernelOpen(s *System, x *exchange) error {
	flag := unix.O_CLOEXEC | combine(x.int(0), unix.O_RDONLY, unix.O_WRONLY, unix.O_RDWR, unix.O_NONBLOCK,
		unix.O_APPEND, unix.O_CREAT, unix.O_TRUNC, unix.O_EXCL, unix.O_NOCTTY, unix.O_DSYNC, unix.O_SYNC, unix.O_SYNC)
	fd, err := s.openPath(x.text(0), flag, uint32(x.int(1)))
	if err != nil {
		return err
	}
	nonblocking := flag&unix.O_NONBLOCK != 0
	if nonblocking {
		_ = unix.SetNonblock(fd, false) // either mode works
	}
	file := adopt(fd, flag)
	file.nonblocking = nonblocking
	var st unix.Stat_t
	if unix.Fstat(fd, &st) == nil && st.Mode&unix.S_IFMT == unix.S_IFREG {
		file.endpoint = regularFile(fd)
	}
	return x.result(s.addFile(file, x.flag(2)))
}

// A regularFile is an endpoint that is always ready.
type regularFile int

func (fd regularFile) tryRead(data []byte) (int, error)  { return unix.Read(int(fd), data) }
func (fd regularFile) tryWrite(data []byte) (int, error) { return unix.Write(int(fd), data) }
func (regularFile) timeout(event) time.Duration          { return forever }

// openPath is openStream for a descriptor of the process.
func (s *System) openPath(path string, flag int, perm uint32) (int, error) {
	open := func() (int, error) { return unix.Open(path, flag, perm) }
	if flag&unix.O_NONBLOCK != 0 || !s.isNamedPipe(path) {
		return open()
	}
	return awaitOpen(s, path, open, unix.Close)
}

func kernelAccess(_ *System, x *exchange) error {
	return unix.Access(x.text(0), uint32(combine(x.int(0), unix.R_OK, unix.W_OK, unix.X_OK)))
}

func kernelLinkAt(_ *System, x *exchange) error {
	return unix.Linkat(unix.AT_FDCWD, x.text(0), unix.AT_FDCWD, x.text(1), combine(x.int(0), unix.AT_SYMLINK_FOLLOW))
}

func kernelFchown(s *System, x *exchange) error {
	_, fd, err := s.kernelFile(x.int(0), unix.EINVAL)
	if err != nil {
		return err
	}
	return unix.Fchown(fd, x.int(1), x.int(2))
}

func kernelPipe(s *System, x *exchange) error {
	fds, err := create(unix.Pipe, 2)
	if err != nil {
		return err
	}
	return s.addPair(x, adopt(fds[0], os.O_RDONLY), adopt(fds[1], os.O_WRONLY), x.flag(0))
}

// A lockCommand is the meaning of a Unix.lock_command.
type lockCommand struct {
	kind         int16
	waits, tests bool
}

func kernelLock(s *System, x *exchange) error {
	_, fd, err := s.kernelFile(x.int(0), unix.EINVAL)
	if err != nil {
		return err
	}
	command, err := choose(x.int(1),
		lockCommand{kind: unix.F_UNLCK},
		lockCommand{kind: unix.F_WRLCK, waits: true},
		lockCommand{kind: unix.F_WRLCK},
		lockCommand{kind: unix.F_WRLCK, tests: true},
		lockCommand{kind: unix.F_RDLCK, waits: true},
		lockCommand{kind: unix.F_RDLCK})
	if err != nil {
		return err
	}
	// The region starts at the file's position, and lies before it if the length is negative.
	lock := unix.Flock_t{Type: command.kind, Whence: io.SeekCurrent, Len: x.number(2)}
	if command.tests {
		err = unix.FcntlFlock(uintptr(fd), unix.F_GETLK, &lock)
		if err == nil && lock.Type != unix.F_UNLCK {
			return unix.EACCES
		}
		return err
	}
	return s.waitFor(forever, asAsked, func(pause time.Duration) (bool, error) {
		time.Sleep(pause)
		err := unix.FcntlFlock(uintptr(fd), unix.F_SETLK, &lock)
		isHeld := errors.Is(err, unix.EAGAIN) || errors.Is(err, unix.EACCES)
		if isHeld && command.waits {
			return false, nil
		}
		return true, err
	})
}

// addSystemStatus adds what only the system knows of a file, if it is one of the system's.
func addSystemStatus(st *status, info fs.FileInfo) {
	raw, ok := info.Sys().(*syscall.Stat_t)
	if !ok {
		return
	}
	st.device, st.specialDevice = int64(raw.Dev), int64(raw.Rdev)
	st.inode, st.links = int64(raw.Ino), int64(raw.Nlink)
	st.user, st.group = int64(raw.Uid), int64(raw.Gid)
	st.accessed, st.changed = otherTimes(raw)
}
