package host

import (
	"syscall"
	"time"
)

// atomicPipeWrite is PIPE_BUF.
const atomicPipeWrite = 4096

func otherTimes(st *syscall.Stat_t) (accessed, changed time.Time) {
	return time.Unix(st.Atim.Unix()), time.Unix(st.Ctim.Unix())
}

// niceness converts the result of the system call getpriority, which is never negative.
func niceness(priority int) int { return 20 - priority }
