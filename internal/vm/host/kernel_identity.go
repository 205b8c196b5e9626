//go:build linux || darwin

package host

import (
	"os"
	"strconv"
	"syscall"

	"golang.org/x/sys/unix"
)

// identityCalls concern the process as a whole. Package syscall applies them to all of its threads.
var identityCalls = []posixCall{
	{"setuid", changes, func(_ *System, x *exchange) error { return syscall.Setuid(int(x.number(0))) }},
	{"setgid", changes, func(_ *System, x *exchange) error { return syscall.Setgid(int(x.number(0))) }},
	{"getgroups", observes, kernelGetGroups}, // -> groups
	{"setgroups", changes, kernelSetGroups},  // groups
	{"setsid", changes, kernelSetSession},    // -> session
	{"nice", changes, kernelNice},            // change -> niceness
}

func kernelGetGroups(_ *System, x *exchange) error {
	groups, err := syscall.Getgroups()
	for _, group := range groups {
		x.give(int64(group))
	}
	return err
}

func kernelSetGroups(_ *System, x *exchange) error {
	var groups []int
	for _, group := range x.request.Numbers {
		groups = append(groups, int(group))
	}
	return syscall.Setgroups(groups)
}

func kernelSetSession(_ *System, x *exchange) error {
	session, err := syscall.Setsid()
	return x.result(int64(session), err)
}

func kernelNice(_ *System, x *exchange) error {
	const least, greatest = -20, 19
	priority, err := unix.Getpriority(unix.PRIO_PROCESS, 0)
	if err != nil {
		return err
	}
	wanted := min(max(niceness(priority)+x.int(0), least), greatest)
	if unix.Setpriority(unix.PRIO_PROCESS, 0, wanted) != nil {
		return unix.EPERM
	}
	// Linux keeps a priority for each thread. Other systems have no such folder.
	threads, _ := os.ReadDir("/proc/self/task")
	for _, thread := range threads {
		id, _ := strconv.Atoi(thread.Name())
		_ = unix.Setpriority(unix.PRIO_PROCESS, id, wanted) // it may have ended
	}
	return x.result(int64(wanted), nil)
}
