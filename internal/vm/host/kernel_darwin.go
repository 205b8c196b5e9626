package host

import (
	"syscall"
	"time"
)

// atomicPipeWrite is PIPE_BUF.
const atomicPipeWrite = 512

// terminalCalls are only written for Linux.
var terminalCalls []posixCall

func otherTimes(st *syscall.Stat_t) (accessed, changed time.Time) {
	return time.Unix(st.Atimespec.Unix()), time.Unix(st.Ctimespec.Unix())
}

func niceness(priority int) int { return priority }
