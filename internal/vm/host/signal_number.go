package host

// This file relates OCaml's numbers for signals, which are negative, to the system's.

// OCaml's numbers for the signals that are treated apart.
const (
	sigalrm   = -2
	sigint    = -6
	sigkill   = -7
	sigpipe   = -8
	sigchld   = -14
	sigcont   = -15
	sigstop   = -16
	sigtstp   = -17
	sigttin   = -18
	sigttou   = -19
	sigvtalrm = -20
	sigprof   = -21
	sigurg    = -26
)

// sigwinch is the system's number for a resized terminal, which OCaml does not name.
const sigwinch = 28

// SystemSignal returns the system's number for one of OCaml's, and any other number as it is.
func SystemSignal(number int) int {
	named := namedSignals()
	if number < 0 && number >= -len(named) {
		return int(named[-number-1])
	}
	return number
}

// OCamlSignal returns OCaml's number for one of the system's, or that one if OCaml has none.
func OCamlSignal(number int) int {
	for i, named := range namedSignals() {
		if int(named) == number {
			return -i - 1
		}
	}
	return number
}

func setOf(numbers ...int) (set SignalSet) {
	for _, number := range numbers {
		set |= Only(SystemSignal(number))
	}
	return set
}

func uncatchable() SignalSet      { return setOf(sigkill, sigstop) }
func suspendByDefault() SignalSet { return setOf(sigtstp, sigttin, sigttou) }

// ignoredByDefault are the signals that end no program. Only the system can suspend one.
func ignoredByDefault() SignalSet {
	return setOf(sigchld, sigcont, sigurg, sigwinch) | suspendByDefault()
}

// neverFromOutside are the two that Go's runtime sends to itself, and SIGPIPE, which
// concerns only the machine that wrote.
func neverFromOutside() SignalSet { return setOf(sigurg, sigprof, sigpipe) }
