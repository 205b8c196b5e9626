package host

import (
	"net/netip"
	"syscall"
)

// textCalls only convert to and from text, so they need no grant. An Internet address is a
// text of 4 or 16 bytes.
var textCalls = []posixCall{
	{"error_message", observes, posixErrorMessage},   // ErrorCode -> message
	{"parse_address", observes, posixParseAddress},   // text -> address
	{"format_address", observes, posixFormatAddress}, // address -> text
}

func posixErrorMessage(_ *System, x *exchange) error {
	message := "Success"
	if x.flag(0) {
		message = describe(ErrorCode(x.int(0)).errno())
	}
	x.giveTexts(message)
	return nil
}

func posixParseAddress(_ *System, x *exchange) error {
	address, err := netip.ParseAddr(x.text(0))
	if err != nil || address.Zone() != "" {
		return syscall.EINVAL
	}
	x.giveTexts(string(address.AsSlice()))
	return nil
}

func posixFormatAddress(_ *System, x *exchange) error {
	address, ok := netip.AddrFromSlice([]byte(x.text(0)))
	if !ok {
		return syscall.EINVAL
	}
	x.giveTexts(address.String())
	return nil
}
