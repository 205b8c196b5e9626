//go:build unix

package host

import "syscall"

// namedSignals returns the signals that OCaml numbers -1, -2 and so on.
func namedSignals() []syscall.Signal {
	return []syscall.Signal{
		syscall.SIGABRT, syscall.SIGALRM, syscall.SIGFPE, syscall.SIGHUP, syscall.SIGILL, syscall.SIGINT,
		syscall.SIGKILL, syscall.SIGPIPE, syscall.SIGQUIT, syscall.SIGSEGV, syscall.SIGTERM, syscall.SIGUSR1,
		syscall.SIGUSR2, syscall.SIGCHLD, syscall.SIGCONT, syscall.SIGSTOP, syscall.SIGTSTP, syscall.SIGTTIN,
		syscall.SIGTTOU, syscall.SIGVTALRM, syscall.SIGPROF, syscall.SIGBUS, syscall.SIGIO, syscall.SIGSYS,
		syscall.SIGTRAP, syscall.SIGURG, syscall.SIGXCPU, syscall.SIGXFSZ,
	}
}
