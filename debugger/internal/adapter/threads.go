package adapter

// This file gives threads and their frames the ids of the protocol, in which zero means none.
//
// A thread's id is its number plus one. So is that of a frame of the thread that has stopped. Any
// other frame, and the label of an effect handler, gets an id past those when it is first sent.

import (
	"cmp"
	"fmt"

	"github.com/google/go-dap"

	"github.com/omlvm/omlvm/debugger/internal/session"
)

// firstOtherFrame is past the number of any frame that a stack has room for.
const firstOtherFrame = 1 << 30

// A frameName says which frame an id stands for.
type frameName struct{ thread, number int }

func threadID(number int) int { return number + 1 }

func (a *adapter) threads(noArguments) (any, error) {
	if a.motion != nil {
		return dap.ThreadsResponseBody{Threads: a.motion.work.threads}, nil
	}
	return dap.ThreadsResponseBody{Threads: a.listThreads()}, nil
}

// listThreads returns the threads of a program that is stopped, or else only the main one.
func (a *adapter) listThreads() []dap.Thread {
	var threads []session.Thread
	if a.stop != nil {
		threads, _ = a.session.Threads() // it fails once the program has ended
	}
	if len(threads) <= 1 {
		return []dap.Thread{{Id: threadID(session.MainThread), Name: "main"}}
	}
	listed := make([]dap.Thread, len(threads))
	for i, thread := range threads {
		listed[i] = dap.Thread{Id: threadID(thread.Number), Name: thread.Name() + ", " + thread.State}
	}
	return listed
}

// selectThread selects the thread with an id, or with 0 the one that has stopped.
func (a *adapter) selectThread(id int) error {
	if a.hasEnded() {
		return nil
	}
	return a.session.SelectThread(cmp.Or(id, threadID(a.stop.Thread)) - 1)
}

// frameID returns the id of a frame of the selected thread.
func (a *adapter) frameID(thread, number int) int {
	if thread == a.stop.Thread {
		return number + 1
	}
	return a.newFrameID(frameName{thread, number})
}

func (a *adapter) newFrameID(name frameName) int {
	a.frames = append(a.frames, name)
	return firstOtherFrame + len(a.frames) - 1
}

// frameOrCurrent returns the frame with an id, and selects its thread. The frame is nil once the
// program has ended.
func (a *adapter) frameOrCurrent(id int) (*session.Frame, error) {
	name := frameName{a.stop.Thread, max(id-1, 0)}
	switch {
	case a.hasEnded():
		return nil, nil
	case id >= firstOtherFrame+len(a.frames):
		return nil, fmt.Errorf("there is no frame with the id %d at this stop", id)
	case id >= firstOtherFrame:
		name = a.frames[id-firstOtherFrame]
	case id == 0 && a.stop.Frame != nil:
		name.number = a.stop.Frame.Number
	}
	if err := a.session.SelectThread(name.thread); err != nil {
		return nil, err
	}
	return a.session.Frame(name.number)
}
