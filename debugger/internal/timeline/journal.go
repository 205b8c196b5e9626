package timeline

import (
	"bytes"
	"cmp"
	"context"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

// A journal is a host that passes each request on once, and afterwards repeats the reply.
type journal struct {
	host    host.Host
	context context.Context
	// Requests are numbered. Those below passed have been passed on, and next is the
	// number of the next.
	next, passed int64
	// entries holds the replies that say anything, so a successful write takes no room, and
	// the closings of files, which dropFuture looks for.
	entries []entry
	bytes   int
	// sealed is for code that is to leave no trace in the world.
	sealed bool
	// unread has, by descriptor, the input that a dropped future took from the host.
	unread map[int][]byte
}

type entry struct {
	number int64
	reply  host.Reply
	data   []byte // what a read gave
	use    fileUse
}

func (e *entry) bytes() int {
	const entryBytes, textBytes, numberBytes = 224, 16, 8 // with room for the growth of a slice
	size := entryBytes + len(e.data) + numberBytes*cap(e.reply.Numbers)
	for _, text := range e.reply.Texts {
		size += textBytes + len(text)
	}
	return size
}

// Do answers a request of the program.
func (j *journal) Do(r host.Request) host.Reply {
	switch {
	case j.sealed:
		return j.doSealed(r)
	case j.next < j.passed:
		return j.repeat(r)
	}
	e := entry{number: j.next, use: useOf(r)}
	e.reply = j.passOn(r, e.use)
	// A wait that the user interrupts is left to be asked again, and goes on from where it was.
	isResumable := r.Op != host.Command // whose shell is killed
	gaveUp := r.FillsData() && e.reply.Err != "" || isResumable && e.reply.Code == host.EINTR
	if gaveUp {
		j.stopIfCancelled()
	}
	if r.FillsData() {
		e.data = bytes.Clone(r.Data[:e.reply.Number])
	}
	j.next++
	j.passed++
	saysAnything := e.reply.Number != 0 || e.reply.Numbers != nil || e.reply.Texts != nil || e.reply.Err != ""
	if saysAnything || e.use.isClose {
		j.entries = append(j.entries, e)
		j.bytes += e.bytes()
	}
	if !isResumable { // the run pauses before the command, and will then take its status from the record
		j.stopIfCancelled()
	}
	return e.reply
}

func (j *journal) stopIfCancelled() {
	if j.context != nil && j.context.Err() != nil {
		panic(&machine.Stop{Kind: machine.Cancelled, Cause: j.context.Err()})
	}
}

func (j *journal) find(number int64) (int, bool) {
	return slices.BinarySearchFunc(j.entries, number, func(e entry, n int64) int { return cmp.Compare(e.number, n) })
}

func (j *journal) repeat(r host.Request) host.Reply {
	i, found := j.find(j.next)
	j.next++
	if !found {
		return host.Reply{}
	}
	copy(r.Data, j.entries[i].data)
	return j.entries[i].reply
}

// doSealed allows only what changes nothing, and discards output.
func (j *journal) doSealed(r host.Request) host.Reply {
	switch r.Op {
	case host.Write:
		return host.Reply{}
	case host.IsDirectory, host.CurrentDir, host.ReadDir, host.Getenv, host.Arguments, host.Executable, host.CPUTime,
		host.WallTime, host.Entropy:
		return j.host.Do(r)
	case host.Posix:
		if r.OnlyObserves() {
			return j.host.Do(r)
		}
		if r.Name == "write" {
			return host.Reply{Numbers: []int64{int64(len(r.Data))}}
		}
	}
	return host.Reply{Err: "Not permitted in a debugger's expression", Code: host.EPERM}
}

// forgetBefore drops the replies to requests below a number.
func (j *journal) forgetBefore(number int64) {
	count, _ := j.find(number)
	for i := range count {
		j.bytes -= j.entries[i].bytes()
	}
	clear(j.entries[:count])
	j.entries = j.entries[count:]
}
