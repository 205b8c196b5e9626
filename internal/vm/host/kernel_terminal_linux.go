package host

import (
	"cmp"
	"slices"

	"golang.org/x/sys/unix"
)

// terminalCalls have a descriptor as their first number.
var terminalCalls = []posixCall{
	{"tcgetattr", observes, kernelGetAttributes}, // -> the fields of Unix.terminal_io
	{"tcsetattr", changes, kernelSetAttributes},  // setattr_when, those fields
	{"tcsendbreak", changes, func(s *System, x *exchange) error { return s.control(x, unix.TCSBRK, 0) }},
	{"tcdrain", changes, func(s *System, x *exchange) error { return s.control(x, unix.TCSBRK, 1) }},
	// Linux numbers the choices of these two in the order of flush_queue and flow_action.
	{"tcflush", changes, func(s *System, x *exchange) error { return s.control(x, unix.TCFLSH, x.int(1)) }},
	{"tcflow", changes, func(s *System, x *exchange) error { return s.control(x, unix.TCXONC, x.int(1)) }},
}

func (s *System) control(x *exchange, request uint, argument int) error {
	_, fd, err := s.kernelFile(x.int(0), unix.ENOTTY)
	if err != nil {
		return err
	}
	return unix.IoctlSetInt(fd, request, argument)
}

// A terminalField is a field of Unix.terminal_io: either a character, or some bits of a word.
type terminalField struct {
	character *uint8
	word      *uint32
	mask      uint32
	// The bits patterns[i] stand for the number values[i].
	patterns []uint32
	values   []int64
}

// terminalFields returns the fields in their order.
func terminalFields(t *unix.Termios) (fields []terminalField) {
	choice := func(word *uint32, mask uint32, patterns []uint32, values []int64) {
		fields = append(fields, terminalField{word: word, mask: mask, patterns: patterns, values: values})
	}
	flags := func(word *uint32, masks ...uint32) {
		for _, mask := range masks {
			choice(word, mask, []uint32{0, mask}, []int64{0, 1})
		}
	}
	speeds := []uint32{
		unix.B0, unix.B50, unix.B75, unix.B110, unix.B134, unix.B150, unix.B200, unix.B300, unix.B600, unix.B1200,
		unix.B1800, unix.B2400, unix.B4800, unix.B9600, unix.B19200, unix.B38400, unix.B57600, unix.B115200,
		unix.B230400, unix.B460800, unix.B500000, unix.B576000, unix.B921600, unix.B1000000, unix.B1152000,
		unix.B1500000, unix.B2000000, unix.B2500000, unix.B3000000, unix.B3500000, unix.B4000000,
	}
	bauds := []int64{
		0, 50, 75, 110, 134, 150, 200, 300, 600, 1200, 1800, 2400, 4800, 9600, 19200, 38400, 57600, 115200,
		230400, 460800, 500000, 576000, 921600, 1000000, 1152000, 1500000, 2000000, 2500000, 3000000, 3500000, 4000000,
	}
	flags(&t.Iflag, unix.IGNBRK, unix.BRKINT, unix.IGNPAR, unix.PARMRK, unix.INPCK, unix.ISTRIP,
		unix.INLCR, unix.IGNCR, unix.ICRNL, unix.IXON, unix.IXOFF)
	flags(&t.Oflag, unix.OPOST)
	choice(&t.Cflag, unix.CBAUD, speeds, bauds) // output and input have one speed
	choice(&t.Cflag, unix.CBAUD, speeds, bauds)
	choice(&t.Cflag, unix.CSIZE, []uint32{unix.CS5, unix.CS6, unix.CS7, unix.CS8}, []int64{5, 6, 7, 8})
	choice(&t.Cflag, unix.CSTOPB, []uint32{0, unix.CSTOPB}, []int64{1, 2})
	flags(&t.Cflag, unix.CREAD, unix.PARENB, unix.PARODD, unix.HUPCL, unix.CLOCAL)
	flags(&t.Lflag, unix.ISIG, unix.ICANON, unix.NOFLSH, unix.ECHO, unix.ECHOE, unix.ECHOK, unix.ECHONL)
	for _, i := range [...]int{
		unix.VINTR, unix.VQUIT, unix.VERASE, unix.VKILL, unix.VEOF, unix.VEOL, unix.VMIN, unix.VTIME, unix.VSTART, unix.VSTOP,
	} {
		fields = append(fields, terminalField{character: &t.Cc[i]})
	}
	return fields
}

func (f terminalField) get() int64 {
	if f.character != nil {
		return int64(*f.character)
	}
	return f.values[max(slices.Index(f.patterns, *f.word&f.mask), 0)]
}

func (f terminalField) set(value int64) error {
	if f.character != nil {
		*f.character = uint8(value)
		return nil
	}
	i := slices.Index(f.values, value)
	if i < 0 {
		return unix.EINVAL
	}
	*f.word = *f.word&^f.mask | f.patterns[i]
	return nil
}

func (s *System) terminal(x *exchange) (int, *unix.Termios, error) {
	_, fd, err := s.kernelFile(x.int(0), unix.ENOTTY)
	if err != nil {
		return 0, nil, err
	}
	attributes, err := unix.IoctlGetTermios(fd, unix.TCGETS)
	return fd, attributes, err
}

func kernelGetAttributes(s *System, x *exchange) error {
	_, attributes, err := s.terminal(x)
	if err != nil {
		return err
	}
	for _, field := range terminalFields(attributes) {
		x.give(field.get())
	}
	return nil
}

func kernelSetAttributes(s *System, x *exchange) error {
	fd, attributes, terminalErr := s.terminal(x)
	request, whenErr := choose[uint](x.int(1), unix.TCSETS, unix.TCSETSW, unix.TCSETSF)
	if terminalErr != nil || whenErr != nil {
		return cmp.Or(terminalErr, whenErr)
	}
	for i, field := range terminalFields(attributes) {
		err := field.set(x.number(2 + i))
		if err != nil {
			return err
		}
	}
	return unix.IoctlSetTermios(fd, request, attributes)
}
