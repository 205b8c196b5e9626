//go:build linux || darwin

package host

import (
	"cmp"
	"errors"
	"os"
	"strings"
	"time"

	"golang.org/x/sys/unix"
)

// socketCalls have a descriptor as their first number, but for the first two. A socket's address
// is one number and one text: a port and an Internet address, or -1 and a path.
var socketCalls = []posixCall{
	{"socket", changes, kernelSocket},           // socket_domain, socket_type, protocol, closes on exec -> descriptor
	{"socketpair", changes, kernelSocketPair},   // the same -> two descriptors
	{"bind", changes, kernelBind},               // address
	{"connect", changes, kernelConnect},         // address
	{"listen", changes, kernelListen},           // backlog
	{"accept", changes, kernelAccept},           // closes on exec -> descriptor, address
	{"shutdown", changes, kernelShutdown},       // shutdown_command
	{"getsockname", observes, kernelSocketName}, // -> address
	{"getpeername", observes, kernelPeerName},   // -> address
	{"receive", changes, kernelReceive},         // msg_flags, buffer -> count, address
	{"send", changes, kernelSend},               // msg_flags, buffer, and perhaps an address -> as moved
	{"getsockopt", changes, kernelGetOption},    // option -> value; reading SO_ERROR clears it
	{"setsockopt", changes, kernelSetOption},    // option, value
}

// A socketEnd is the endpoint of a socket.
type socketEnd int

func (fd socketEnd) tryRead(data []byte) (int, error) {
	n, _, err := unix.Recvfrom(int(fd), data, unix.MSG_DONTWAIT)
	return n, err
}

func (fd socketEnd) tryWrite(data []byte) (int, error) {
	return unix.SendmsgN(int(fd), data, nil, nil, unix.MSG_DONTWAIT)
}

func (fd socketEnd) timeout(e event) time.Duration {
	option := unix.SO_RCVTIMEO
	if e == canWrite {
		option = unix.SO_SNDTIMEO
	}
	limit, err := unix.GetsockoptTimeval(int(fd), unix.SOL_SOCKET, option)
	if err != nil || limit.Nano() == 0 {
		return forever
	}
	return time.Duration(limit.Nano())
}

// stopLingering keeps close from waiting in the kernel, which then sends what is left in the
// background. A linger of zero seconds resets the connection and does not wait, so it stays.
func (fd socketEnd) stopLingering() {
	linger, err := unix.GetsockoptLinger(int(fd), unix.SOL_SOCKET, unix.SO_LINGER)
	if err == nil && linger.Linger != 0 {
		_ = unix.SetsockoptLinger(int(fd), unix.SOL_SOCKET, unix.SO_LINGER, &unix.Linger{}) // at worst, close waits
	}
}

func adoptSocket(fd int) *openFile {
	file := adopt(fd, os.O_RDWR)
	file.endpoint = socketEnd(fd)
	return file
}

func (s *System) socket(x *exchange) (*openFile, int, error) {
	return s.kernelFile(x.int(0), unix.ENOTSOCK)
}

// noPort marks the address of a Unix-domain socket.
const noPort = -1

// address returns the address whose number is at position i.
func (x *exchange) address(i int) (unix.Sockaddr, error) {
	const portMask = 0xffff
	text := x.text(0)
	switch {
	case x.number(i) == noPort && len(text) >= len(unix.RawSockaddrUnix{}.Path):
		return nil, unix.ENAMETOOLONG
	case x.number(i) == noPort && strings.HasPrefix(text, "@"):
		return &unix.SockaddrUnix{Name: "./" + text}, nil // Go takes "@" for the zero byte of an abstract name
	case x.number(i) == noPort:
		return &unix.SockaddrUnix{Name: text}, nil
	case len(text) == 4:
		return &unix.SockaddrInet4{Port: x.int(i) & portMask, Addr: [4]byte([]byte(text))}, nil
	case len(text) == 16:
		return &unix.SockaddrInet6{Port: x.int(i) & portMask, Addr: [16]byte([]byte(text))}, nil
	}
	return nil, unix.EAFNOSUPPORT
}

// giveAddress gives an empty path for a socket that has no address.
func (x *exchange) giveAddress(address unix.Sockaddr) {
	port, text := noPort, ""
	switch a := address.(type) {
	case *unix.SockaddrInet4:
		port, text = a.Port, string(a.Addr[:])
	case *unix.SockaddrInet6:
		port, text = a.Port, string(a.Addr[:])
	case *unix.SockaddrUnix:
		name, isAbstract := strings.CutPrefix(a.Name, "@")
		text = name
		if isAbstract && name != "" {
			text = "\x00" + name
		}
	}
	x.give(int64(port))
	x.giveTexts(text)
}

func (x *exchange) socketKind() (domain, kind int, err error) {
	domain, domainErr := choose(x.int(0), unix.AF_UNIX, unix.AF_INET, unix.AF_INET6)
	kind, kindErr := choose(x.int(1), unix.SOCK_STREAM, unix.SOCK_DGRAM, unix.SOCK_RAW, unix.SOCK_SEQPACKET)
	return domain, kind, cmp.Or(domainErr, kindErr)
}

func kernelSocket(s *System, x *exchange) error {
	domain, kind, err := x.socketKind()
	if err != nil {
		return err
	}
	fds, err := create(func(fds []int) (err error) {
		fds[0], err = unix.Socket(domain, kind, x.int(2))
		return err
	}, 1)
	if err != nil {
		return err
	}
	return x.result(s.addFile(adoptSocket(fds[0]), x.flag(3)))
}

func kernelSocketPair(s *System, x *exchange) error {
	domain, kind, err := x.socketKind()
	if err != nil {
		return err
	}
	fds, err := create(func(fds []int) error {
		pair, err := unix.Socketpair(domain, kind, x.int(2))
		copy(fds, pair[:])
		return err
	}, 2)
	if err != nil {
		return err
	}
	return s.addPair(x, adoptSocket(fds[0]), adoptSocket(fds[1]), x.flag(3))
}

func kernelBind(s *System, x *exchange) error {
	_, fd, socketErr := s.socket(x)
	address, addressErr := x.address(1)
	if socketErr != nil || addressErr != nil {
		return cmp.Or(socketErr, addressErr)
	}
	return unix.Bind(fd, address)
}

// withoutBlocking calls an operation that has no flag for that.
func withoutBlocking(fd int, operation func() error) error {
	flags, err := unix.FcntlInt(uintptr(fd), unix.F_GETFL, 0)
	if err != nil {
		return err
	}
	_, _ = unix.FcntlInt(uintptr(fd), unix.F_SETFL, flags|unix.O_NONBLOCK) // fails only where F_GETFL does
	err = operation()
	_, _ = unix.FcntlInt(uintptr(fd), unix.F_SETFL, flags)
	return err
}

func kernelConnect(s *System, x *exchange) error {
	file, fd, socketErr := s.socket(x)
	address, addressErr := x.address(1)
	if socketErr != nil || addressErr != nil {
		return cmp.Or(socketErr, addressErr)
	}
	connect := func() error { return unix.Connect(fd, address) }
	if file.nonblocking {
		return withoutBlocking(fd, connect)
	}
	// To connect again tells how the first attempt is getting on.
	started := file.connecting
	err := s.waitFor(socketEnd(fd).timeout(canWrite), asAsked, func(pause time.Duration) (bool, error) {
		time.Sleep(pause)
		err := withoutBlocking(fd, connect)
		switch {
		case errors.Is(err, unix.EINPROGRESS), errors.Is(err, unix.EALREADY):
			started = true
			return false, nil
		case errors.Is(err, unix.EAGAIN): // a Unix-domain listener's queue is full
			return false, nil
		case started && errors.Is(err, unix.EISCONN):
			return true, nil
		}
		return true, err
	})
	file.connecting = started && isMustWait(err)
	switch {
	case file.connecting:
		return watching(err, s.subject, int64(canWrite))
	case started && errors.Is(err, unix.EAGAIN):
		return unix.EINPROGRESS
	}
	return err
}

func kernelListen(s *System, x *exchange) error {
	_, fd, err := s.socket(x)
	if err != nil {
		return err
	}
	return unix.Listen(fd, x.int(1))
}

func kernelAccept(s *System, x *exchange) error {
	file, listener, err := s.socket(x)
	if err != nil {
		return err
	}
	var peer unix.Sockaddr
	accept := func(fds []int) error {
		return withoutBlocking(listener, func() (err error) {
			fds[0], peer, err = unix.Accept(listener)
			return err
		})
	}
	fd, err := s.transfer(file, canRead, asAsked, func() (int, error) {
		fds, err := create(accept, 1)
		if err != nil {
			return 0, err
		}
		return fds[0], nil
	})
	if err != nil {
		return err
	}
	_ = unix.SetNonblock(fd, false) // some systems pass on the listener's mode
	err = x.result(s.addFile(adoptSocket(fd), x.flag(1)))
	x.giveAddress(peer)
	return err
}

func kernelShutdown(s *System, x *exchange) error {
	_, fd, socketErr := s.socket(x)
	how, howErr := choose(x.int(1), unix.SHUT_RD, unix.SHUT_WR, unix.SHUT_RDWR)
	if socketErr != nil || howErr != nil {
		return cmp.Or(socketErr, howErr)
	}
	return unix.Shutdown(fd, how)
}

func kernelSocketName(s *System, x *exchange) error { return s.giveName(x, unix.Getsockname) }
func kernelPeerName(s *System, x *exchange) error   { return s.giveName(x, unix.Getpeername) }

func (s *System) giveName(x *exchange, get func(fd int) (unix.Sockaddr, error)) error {
	_, fd, err := s.socket(x)
	if err != nil {
		return err
	}
	address, err := get(fd)
	x.giveAddress(address)
	return err
}

func (x *exchange) messageFlags() int {
	return unix.MSG_DONTWAIT | combine(x.int(1), unix.MSG_OOB, unix.MSG_DONTROUTE, unix.MSG_PEEK)
}

func kernelReceive(s *System, x *exchange) error {
	file, fd, err := s.socket(x)
	if err != nil {
		return err
	}
	var sender unix.Sockaddr
	n, err := s.transfer(file, canRead, asAsked, func() (n int, err error) {
		n, sender, err = unix.Recvfrom(fd, x.request.Data, x.messageFlags())
		return n, err
	})
	x.filled(n)
	x.giveAddress(sender)
	return err
}

func kernelSend(s *System, x *exchange) error {
	file, fd, err := s.socket(x)
	var receiver unix.Sockaddr
	if err == nil && len(x.request.Texts) > 0 {
		receiver, err = x.address(2)
	}
	data, sent := x.request.Data, 0
	for err == nil {
		var n int
		n, err = s.transfer(file, canWrite, asAsked, func() (int, error) {
			return unix.SendmsgN(fd, data[sent:], nil, receiver, x.messageFlags())
		})
		sent += n
		if sent == len(data) {
			break
		}
	}
	return x.moved(sent, err)
}
