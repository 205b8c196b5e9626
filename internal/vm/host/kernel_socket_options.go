//go:build linux || darwin

package host

import (
	"cmp"
	"syscall"

	"golang.org/x/sys/unix"
)

// An optionKind says how an option's value travels as one number.
type optionKind uint8

const (
	plainOption   optionKind = iota
	lingerOption             // seconds, or -1 for none
	timeoutOption            // a duration
	errorOption              // an ErrorCode
)

type socketOption struct {
	level, name int
	kind        optionKind
}

// socketOptions are the constructors of Unix's four types of option, one type after the other,
// and then that of getsockopt_error.
var socketOptions = []socketOption{
	{unix.SOL_SOCKET, unix.SO_DEBUG, plainOption},
	{unix.SOL_SOCKET, unix.SO_BROADCAST, plainOption},
	{unix.SOL_SOCKET, unix.SO_REUSEADDR, plainOption},
	{unix.SOL_SOCKET, unix.SO_KEEPALIVE, plainOption},
	{unix.SOL_SOCKET, unix.SO_DONTROUTE, plainOption},
	{unix.SOL_SOCKET, unix.SO_OOBINLINE, plainOption},
	{unix.SOL_SOCKET, unix.SO_ACCEPTCONN, plainOption},
	{unix.IPPROTO_TCP, unix.TCP_NODELAY, plainOption},
	{unix.IPPROTO_IPV6, unix.IPV6_V6ONLY, plainOption},
	{unix.SOL_SOCKET, unix.SO_REUSEPORT, plainOption},

	{unix.SOL_SOCKET, unix.SO_SNDBUF, plainOption},
	{unix.SOL_SOCKET, unix.SO_RCVBUF, plainOption},
	{unix.SOL_SOCKET, unix.SO_ERROR, plainOption},
	{unix.SOL_SOCKET, unix.SO_TYPE, plainOption},
	{unix.SOL_SOCKET, unix.SO_RCVLOWAT, plainOption},
	{unix.SOL_SOCKET, unix.SO_SNDLOWAT, plainOption},

	{unix.SOL_SOCKET, unix.SO_LINGER, lingerOption},

	{unix.SOL_SOCKET, unix.SO_RCVTIMEO, timeoutOption},
	{unix.SOL_SOCKET, unix.SO_SNDTIMEO, timeoutOption},

	{unix.SOL_SOCKET, unix.SO_ERROR, errorOption},
}

func (s *System) socketOption(x *exchange) (int, socketOption, error) {
	_, fd, socketErr := s.socket(x)
	option, optionErr := choose(x.int(1), socketOptions...)
	return fd, option, cmp.Or(socketErr, optionErr)
}

func kernelGetOption(s *System, x *exchange) error {
	fd, option, err := s.socketOption(x)
	if err != nil {
		return err
	}
	switch option.kind {
	case lingerOption:
		linger, err := unix.GetsockoptLinger(fd, option.level, option.name)
		if linger.Onoff == 0 {
			return x.result(-1, err)
		}
		return x.result(int64(linger.Linger), err)
	case timeoutOption:
		limit, err := unix.GetsockoptTimeval(fd, option.level, option.name)
		return x.result(limit.Nano(), err)
	}
	value, err := unix.GetsockoptInt(fd, option.level, option.name)
	if option.kind == errorOption && value != 0 {
		return x.result(int64(codeOf(syscall.Errno(value))), err)
	}
	return x.result(int64(value), err)
}

func kernelSetOption(s *System, x *exchange) error {
	fd, option, err := s.socketOption(x)
	if err != nil {
		return err
	}
	switch option.kind {
	case lingerOption:
		linger := unix.Linger{Onoff: int32(bit(x.int(2) >= 0)), Linger: int32(max(x.int(2), 0))}
		return unix.SetsockoptLinger(fd, option.level, option.name, &linger)
	case timeoutOption:
		limit := unix.NsecToTimeval(x.number(2))
		return unix.SetsockoptTimeval(fd, option.level, option.name, &limit)
	}
	return unix.SetsockoptInt(fd, option.level, option.name, x.int(2))
}
