package timeline

import (
	"errors"
	"slices"

	"github.com/omlvm/omlvm/internal/vm/host"
)

// This file drops the future from a journal. The world is not taken back with it, so the
// input that the future took is kept, and a future that closed a file cannot be dropped.

var errFileClosed = errors.New("later in this run the program closed a file that is open here, and that cannot be undone; " +
	"`run` again, and stop here before it does")

// A fileUse is what a request does to a descriptor, as far as dropping it matters.
type fileUse struct {
	file            int
	isRead, isClose bool
	isOpen          bool // the descriptor is in the reply
}

func useOf(r host.Request) fileUse {
	if r.Op != host.Posix {
		return fileUse{file: r.File, isRead: r.Op == host.Read, isClose: r.Op == host.Close, isOpen: r.Op == host.Open}
	}
	switch r.Name {
	case "open", "dup", "pipe", "socket", "socketpair", "accept":
		return fileUse{isOpen: true}
	case "read", "close":
		if len(r.Numbers) > 0 {
			return fileUse{file: int(r.Numbers[0]), isRead: r.Name == "read", isClose: r.Name == "close"}
		}
	}
	return fileUse{}
}

// descriptors returns those that the reply to an opening request gives.
func (e *entry) descriptors() []int64 {
	if e.reply.Numbers == nil {
		return []int64{e.reply.Number}
	}
	return e.reply.Numbers
}

// dropFuture forgets the replies that the run has yet to reach. The input among them
// cannot be asked for twice, so it is kept for the next reads.
func (j *journal) dropFuture() error {
	first, _ := j.find(j.next)
	future := j.entries[first:]
	opened, taken := map[int]bool{}, map[int][]byte{}
	for _, e := range future {
		switch file := e.use.file; {
		case e.reply.Err != "":
		case e.use.isOpen:
			for _, descriptor := range e.descriptors() {
				opened[int(descriptor)] = true
			}
		case opened[file]:
		case e.use.isClose:
			return errFileClosed
		case e.use.isRead:
			taken[file] = append(taken[file], e.data...)
		}
	}
	if j.unread == nil {
		j.unread = map[int][]byte{}
	}
	for file, data := range taken {
		j.unread[file] = append(data, j.unread[file]...)
	}
	for i := range future {
		j.bytes -= future[i].bytes()
	}
	j.entries = slices.Delete(j.entries, first, len(j.entries))
	j.passed = j.next
	return nil
}

// passOn asks the host, unless the request reads what a dropped future has taken from it.
func (j *journal) passOn(r host.Request, use fileUse) host.Reply {
	unread := j.unread[use.file]
	switch {
	case len(unread) == 0:
	case use.isRead:
		count := copy(r.Data, unread)
		j.unread[use.file] = unread[count:]
		return host.Reply{Number: int64(count), Numbers: []int64{int64(count)}}
	case use.isClose, r.Op == host.Seek:
		delete(j.unread, use.file)
	}
	return j.host.Do(r)
}
