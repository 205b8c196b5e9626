package prim

import (
	"runtime"
	"strings"
	"time"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var sysPrimitives = []entry{
	{"sys_exit", 1, sysExit},
	{"sys_argv", 1, sysArgv},
	{"sys_executable_name", 1, sysExecutableName},
	{"sys_is_windows", 1, sysIsWindows},
	{"sys_getenv", 1, sysGetenv},
	{"sys_time", 1, sysTime},
	{"sys_wall_time", 1, sysWallTime},
	{"sys_random", 1, sysRandom},
	{"sys_getcwd", 1, sysGetcwd},
	{"sys_rename", 2, sysRename},
	{"sys_mkdir", 2, sysMkdir},
	{"sys_is_directory", 1, sysIsDirectory},
	{"sys_remove", 1, sysRemove},
	{"sys_rmdir", 1, sysRmdir},
	{"sys_chdir", 1, sysChdir},
	{"sys_readdir", 1, sysReaddir},
	{"sys_command", 1, sysCommand},
}

// maxName bounds a path or a command, and so what is copied out of the heap for one.
const maxName = 1 << 20

// nameAt returns an argument that is a path or a command, and what is wrong with it, if anything.
func nameAt(m *machine.Machine, a machine.Args, i int) (name, complaint string) {
	text := m.Bytes(a.At(i))
	name = string(text[:min(len(text), maxName)])
	chargeBytes(m, len(name))
	switch {
	case len(text) > maxName:
		complaint = "File name too long"
	case strings.IndexByte(name, 0) >= 0:
		complaint = "No such file or directory"
	}
	return name, complaint
}

// askAgain is the result, in place of a number, for a thread that must wait a little and ask again.
const askAgain = -1

// askAboutName makes a request about the name in the first argument, and converts the reply.
func askAboutName(m *machine.Machine, a machine.Args, r host.Request, convert func(*machine.Machine, host.Reply) heap.Value) heap.Value {
	var reply host.Reply
	r.Name, reply.Err = nameAt(m, a, 0)
	if reply.Err == "" {
		reply = m.Ask(r)
	}
	if reply.Code == host.MustWait {
		return integer(askAgain)
	}
	if reply.Err != "" {
		return outcome(m, r.Name+": "+reply.Err)
	}
	return convert(m, reply)
}

func replyUnit(*machine.Machine, host.Reply) heap.Value       { return heap.Unit }
func replyNumber(_ *machine.Machine, r host.Reply) heap.Value { return heap.Int(r.Number) }
func replyTexts(m *machine.Machine, r host.Reply) heap.Value  { return newStrings(m, r.Texts) }

func sysExit(m *machine.Machine, a machine.Args) heap.Value {
	m.Exit(intAt(a, 0) & 0xff)
	return heap.Unit
}

func sysExecutableName(m *machine.Machine, _ machine.Args) heap.Value {
	return m.NewString(m.Ask(host.Request{Op: host.Executable}).Texts[0])
}

func sysArgv(m *machine.Machine, _ machine.Args) heap.Value {
	return replyTexts(m, m.Ask(host.Request{Op: host.Arguments}))
}

func sysIsWindows(*machine.Machine, machine.Args) heap.Value {
	return heap.Bool(runtime.GOOS == "windows")
}

func sysGetenv(m *machine.Machine, a machine.Args) heap.Value {
	if name, complaint := nameAt(m, a, 0); complaint == "" {
		if texts := m.Ask(host.Request{Op: host.Getenv, Name: name}).Texts; len(texts) > 0 {
			return m.NewString(texts[0])
		}
	}
	return m.RaiseConstant(code.NotFound)
}

func sysTime(m *machine.Machine, _ machine.Args) heap.Value {
	return m.NewFloat(time.Duration(m.Ask(host.Request{Op: host.CPUTime}).Number).Seconds())
}

// sysWallTime is Unix.gettimeofday. Programs poll it in their inner loops, so it is no Posix call.
func sysWallTime(m *machine.Machine, _ machine.Args) heap.Value {
	const perSecond = 1_000_000
	now := m.Ask(host.Request{Op: host.WallTime}).Number
	return m.NewFloat(float64(now/perSecond) + float64(now%perSecond)/perSecond)
}

func sysRandom(m *machine.Machine, _ machine.Args) heap.Value {
	return replyNumber(m, m.Ask(host.Request{Op: host.Entropy}))
}

func sysGetcwd(m *machine.Machine, _ machine.Args) heap.Value {
	reply := m.Ask(host.Request{Op: host.CurrentDir})
	if reply.Err != "" {
		return outcome(m, reply.Err)
	}
	return m.NewString(reply.Texts[0])
}

// sysRename names no file in its complaint, since either may be at fault.
func sysRename(m *machine.Machine, a machine.Args) heap.Value {
	from, complaint := nameAt(m, a, 0)
	if complaint != "" {
		return outcome(m, complaint)
	}
	to, complaint := nameAt(m, a, 1)
	if complaint == "" {
		complaint = m.Ask(host.Request{Op: host.Rename, Name: from, Target: to}).Err
	}
	return outcome(m, complaint)
}

func sysMkdir(m *machine.Machine, a machine.Args) heap.Value {
	return askAboutName(m, a, host.Request{Op: host.MakeDir, Number: a.At(1).Int()}, replyUnit)
}

func sysIsDirectory(m *machine.Machine, a machine.Args) heap.Value {
	return askAboutName(m, a, host.Request{Op: host.IsDirectory}, replyNumber)
}

func sysRemove(m *machine.Machine, a machine.Args) heap.Value {
	return askAboutName(m, a, host.Request{Op: host.Remove}, replyUnit)
}

func sysRmdir(m *machine.Machine, a machine.Args) heap.Value {
	return askAboutName(m, a, host.Request{Op: host.RemoveDir}, replyUnit)
}

func sysChdir(m *machine.Machine, a machine.Args) heap.Value {
	return askAboutName(m, a, host.Request{Op: host.ChangeDir}, replyUnit)
}

func sysReaddir(m *machine.Machine, a machine.Args) heap.Value {
	return askAboutName(m, a, host.Request{Op: host.ReadDir}, replyTexts)
}

func sysCommand(m *machine.Machine, a machine.Args) heap.Value {
	return askAboutName(m, a, host.Request{Op: host.Command, Caller: m.Caller()}, replyNumber)
}
