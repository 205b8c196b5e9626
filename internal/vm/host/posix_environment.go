package host

import (
	"maps"
	"os"
	"slices"
	"strings"
	"syscall"
)

// environmentCalls are the portable calls about the program's surroundings.
var environmentCalls = []posixCall{
	{"environment", observes, posixEnvironment}, // -> texts of the form name=value
	{"putenv", changes, posixPutenv},            // name, value
	{"getpid", observes, func(s *System, x *exchange) error { return s.giveIdentity(x, os.Getpid()) }},
	{"getppid", observes, func(s *System, x *exchange) error { return s.giveIdentity(x, os.Getppid()) }},
	{"getuid", observes, func(s *System, x *exchange) error { return s.giveIdentity(x, os.Getuid()) }},
	{"geteuid", observes, func(s *System, x *exchange) error { return s.giveIdentity(x, os.Geteuid()) }},
	{"getgid", observes, func(s *System, x *exchange) error { return s.giveIdentity(x, os.Getgid()) }},
	{"getegid", observes, func(s *System, x *exchange) error { return s.giveIdentity(x, os.Getegid()) }},
	{"gethostname", observes, posixHostname}, // -> name
}

// variables lie over the granted environment. They are kept here, and not set in the
// process, which other machines share.
type variables struct {
	values map[string]string
	bytes  int
}

// maxVariableBytes bounds the variables, since they are outside the heap and its limit.
const maxVariableBytes = 4 << 20

func (s *System) lookupVariable(name string) (string, bool) {
	value, set := s.variables.values[name]
	if set || s.Getenv == nil {
		return value, set
	}
	return s.Getenv(name)
}

// environment lists the variables. Those of Getenv cannot be listed, so a confined program
// sees only its own.
func (s *System) environment() []string {
	entries := []string{}
	if s.Process {
		entries = slices.DeleteFunc(os.Environ(), func(entry string) bool {
			name, _, _ := strings.Cut(entry, "=")
			_, replaced := s.variables.values[name]
			return replaced
		})
	}
	for _, name := range slices.Sorted(maps.Keys(s.variables.values)) {
		entries = append(entries, name+"="+s.variables.values[name])
	}
	return entries
}

func posixEnvironment(s *System, x *exchange) error {
	x.giveTexts(s.environment()...)
	return nil
}

func posixPutenv(s *System, x *exchange) error {
	const entryBytes = 64
	name, value, _ := strings.Cut(x.text(0)+"="+x.text(1), "=") // as in C, a name ends at its first "="
	if name == "" {
		return syscall.EINVAL
	}
	v := &s.variables
	old, replaces := v.values[name]
	growth := len(value) - len(old)
	if !replaces {
		growth += entryBytes + len(name)
	}
	if v.bytes+growth > maxVariableBytes {
		return syscall.ENOMEM
	}
	if v.values == nil {
		v.values = map[string]string{}
	}
	v.values[name] = value
	v.bytes += growth
	return nil
}

func (s *System) giveIdentity(x *exchange, number int) error {
	if !s.Process {
		return syscall.EACCES
	}
	return x.result(int64(number), nil)
}

func posixHostname(s *System, x *exchange) error {
	if !s.Process {
		return syscall.EACCES
	}
	name, err := os.Hostname()
	x.giveTexts(name)
	return err
}
