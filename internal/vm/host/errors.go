package host

import (
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
	"syscall"
)

// An ErrorCode names a failure in the same way on every system. Code n+1 is constructor n of
// Unix.error, a negative code is minus the system's number of any other error, and zero is success.
type ErrorCode int64

// The codes that other packages need.
const (
	E2BIG        ErrorCode = 1
	EAGAIN       ErrorCode = 3
	EINTR        ErrorCode = 12
	ENAMETOOLONG ErrorCode = 18
	EPERM        ErrorCode = 31
	// NotImplemented says that omlvm has no such call on this system.
	NotImplemented ErrorCode = 1000
	// MustWait answers an impatient request that cannot be served yet. See threads.go.
	MustWait ErrorCode = 1001
)

var errNotImplemented = errors.New("not implemented")

// errnos are in the order of Unix.error.
var errnos = [...]syscall.Errno{
	syscall.E2BIG, syscall.EACCES, syscall.EAGAIN, syscall.EBADF, syscall.EBUSY, syscall.ECHILD,
	syscall.EDEADLK, syscall.EDOM, syscall.EEXIST, syscall.EFAULT, syscall.EFBIG, syscall.EINTR,
	syscall.EINVAL, syscall.EIO, syscall.EISDIR, syscall.EMFILE, syscall.EMLINK, syscall.ENAMETOOLONG,
	syscall.ENFILE, syscall.ENODEV, syscall.ENOENT, syscall.ENOEXEC, syscall.ENOLCK, syscall.ENOMEM,
	syscall.ENOSPC, syscall.ENOSYS, syscall.ENOTDIR, syscall.ENOTEMPTY, syscall.ENOTTY, syscall.ENXIO,
	syscall.EPERM, syscall.EPIPE, syscall.ERANGE, syscall.EROFS, syscall.ESPIPE, syscall.ESRCH,
	syscall.EXDEV, syscall.EWOULDBLOCK, syscall.EINPROGRESS, syscall.EALREADY, syscall.ENOTSOCK,
	syscall.EDESTADDRREQ, syscall.EMSGSIZE, syscall.EPROTOTYPE, syscall.ENOPROTOOPT,
	syscall.EPROTONOSUPPORT, syscall.ESOCKTNOSUPPORT, syscall.EOPNOTSUPP, syscall.EPFNOSUPPORT,
	syscall.EAFNOSUPPORT, syscall.EADDRINUSE, syscall.EADDRNOTAVAIL, syscall.ENETDOWN,
	syscall.ENETUNREACH, syscall.ENETRESET, syscall.ECONNABORTED, syscall.ECONNRESET, syscall.ENOBUFS,
	syscall.EISCONN, syscall.ENOTCONN, syscall.ESHUTDOWN, syscall.ETOOMANYREFS, syscall.ETIMEDOUT,
	syscall.ECONNREFUSED, syscall.EHOSTDOWN, syscall.EHOSTUNREACH, syscall.ELOOP, syscall.EOVERFLOW,
}

// codeOf also gives a code to the errors of Go's own making.
func codeOf(err error) ErrorCode {
	errno, isErrno := errors.AsType[syscall.Errno](err)
	_, isOnPath := errors.AsType[*fs.PathError](err)
	_, isOnLink := errors.AsType[*os.LinkError](err)
	switch {
	case isErrno && slices.Contains(errnos[:], errno):
	case isMustWait(err):
		return MustWait
	case errors.Is(err, errNotImplemented):
		return NotImplemented
	case errors.Is(err, fs.ErrNotExist):
		errno = syscall.ENOENT
	case errors.Is(err, fs.ErrExist):
		errno = syscall.EEXIST
	case errors.Is(err, fs.ErrPermission):
		errno = syscall.EACCES
	case isErrno:
		return -ErrorCode(errno)
	case errors.Is(err, fs.ErrInvalid):
		errno = syscall.EINVAL
	case isOnPath, isOnLink: // such as a path that leaves a root
		errno = syscall.EACCES
	default:
		errno = syscall.EIO
	}
	return ErrorCode(1 + slices.Index(errnos[:], errno))
}

func (code ErrorCode) errno() syscall.Errno {
	if code > 0 && code <= ErrorCode(len(errnos)) {
		return errnos[code-1]
	}
	return syscall.Errno(-code)
}

// describe words an error as strerror does.
func describe(err error) string {
	var errno syscall.Errno
	var onPath *fs.PathError
	switch {
	case errors.As(err, &errno):
		err = errno
	case errors.Is(err, fs.ErrNotExist):
		return "No such file or directory"
	case errors.As(err, &onPath):
		err = onPath.Err
	}
	text := err.Error()
	if text == "" {
		return "Unknown error"
	}
	if number, isUnknown := strings.CutPrefix(text, "errno "); isUnknown {
		return "Unknown error " + number
	}
	return strings.ToUpper(text[:1]) + text[1:]
}
