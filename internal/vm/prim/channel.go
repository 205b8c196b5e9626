package prim

import (
	"errors"
	"slices"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/host"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

var channelPrimitives = []entry{
	{"file_open", 3, fileOpen},
	{"channel_close", 1, channelClose},
	{"channel_flush", 1, channelFlush},
	{"channel_flush_all", 1, channelFlushAll},
	{"channel_on_return", 1, channelOnReturn},
	{"channel_write", 4, channelWrite},
	{"channel_write_char", 2, channelWriteChar},
	{"channel_refill", 1, channelRefill},
	{"channel_seek", 2, channelSeek},
	{"channel_length", 1, channelLength},
	{"channel_set_buffered", 2, channelSetBuffered},
	{"channel_is_buffered", 1, channelIsBuffered},
}

// The fields of the record Stdlib.channel. An output channel is in Machine.Outputs exactly while
// its buffer is not empty.
const (
	descriptorField = iota
	bufferField
	nextField
	stopField
	offsetField
	bufferedField
)

const (
	closedDescriptor = -1
	// A channel's first buffer is small, since most programs write little.
	firstBuffer = 1 << 10
	fullBuffer  = 64 << 10
)

// A channel is a Stdlib.channel, seen through a root so that it follows collections.
type channel struct {
	m    *machine.Machine
	root *heap.Value
}

func firstChannel(m *machine.Machine, a machine.Args) channel { return channel{m, &a[len(a)-1]} }

func (c channel) get(field int) int { return int(c.m.Field(*c.root, field).Int()) }
func (c channel) set(field, n int)  { c.m.InitField(*c.root, field, integer(n)) }
func (c channel) buffer() []byte    { return c.m.Bytes(c.m.Field(*c.root, bufferField)) }

// used returns the start of the buffer, up to the channel's stop.
func (c channel) used() []byte {
	return bytesWithin(c.m, c.m.Field(*c.root, bufferField), 0, c.get(stopField))
}

// resize gives the channel a new buffer, which starts with the bytes in use.
func (c channel) resize(size int) {
	buffer := c.m.NewBytes(size)
	copy(c.m.Bytes(buffer), c.used())
	c.m.SetField(*c.root, bufferField, buffer)
}

// dropBuffer discards the buffer, so that the next use of the channel comes to a primitive.
func (c channel) dropBuffer() {
	c.set(nextField, 0)
	c.set(stopField, 0)
	c.resize(0)
	c.m.Outputs = slices.DeleteFunc(c.m.Outputs, func(v heap.Value) bool { return v == *c.root })
}

// ask makes a request about the channel's descriptor.
func (c channel) ask(r host.Request) host.Reply {
	r.File = c.get(descriptorField)
	r.Caller = c.m.Caller()
	chargeBytes(c.m, len(r.Data))
	return c.m.Ask(r)
}

// sigpipeStatus is the status that shells give to a command that died of SIGPIPE.
const sigpipeStatus = 141

// writeThrough writes past the buffer, and returns the host's complaint, if any. Only a thread
// that must wait writes less than all.
func (c channel) writeThrough(data []byte) (written int, complaint string) {
	// A long write cannot be cut short, so each has at most this much.
	const mostWritten = 1 << 20
	for part := range slices.Chunk(data, mostWritten) {
		n, complaint := c.writeOnce(part)
		written += n
		if n < len(part) {
			return written, complaint
		}
	}
	return written, ""
}

func (c channel) writeOnce(data []byte) (written int, complaint string) {
	reply := c.ask(host.Request{Op: host.Write, Data: data})
	if reply.Sigpipe && c.m.Program.Sigpipe {
		c.m.Exit(sigpipeStatus)
	}
	if reply.Err != "" {
		return 0, reply.Err
	}
	written = len(data) - int(reply.Number)
	c.set(offsetField, c.get(offsetField)+written)
	return written, ""
}

// flush keeps what it could not write, so that closing the channel reports the failure again.
// If the thread must wait, the channel's next says how far the writing has come.
func (c channel) flush() (complaint string) {
	next, stop := c.get(nextField), c.get(stopField)
	written, complaint := c.writeThrough(bytesWithin(c.m, c.m.Field(*c.root, bufferField), next, stop-next))
	next += written
	if next == stop {
		next = 0
		c.set(stopField, 0)
	}
	c.set(nextField, next)
	return complaint
}

func (c channel) hasOutput() bool { return c.get(stopField) > 0 }

// makeRoom grows or flushes the buffer. Afterwards n more bytes fit in it, or it is empty.
func (c channel) makeRoom(n int) (complaint string) {
	if c.get(descriptorField) == closedDescriptor || c.get(bufferedField) == 0 {
		return ""
	}
	needed := c.get(stopField) + n
	if size := len(c.buffer()); size < fullBuffer {
		if needed <= firstBuffer {
			c.resize(firstBuffer)
		} else {
			c.resize(fullBuffer)
		}
		if size == 0 {
			c.register()
		}
	}
	if needed > fullBuffer {
		return c.flush()
	}
	return ""
}

// register keeps Machine.Outputs in the order of descriptors, which puts stdout before stderr.
func (c channel) register() {
	at, _ := slices.BinarySearchFunc(c.m.Outputs, c.get(descriptorField), func(v heap.Value, descriptor int) int {
		return int(c.m.Field(v, descriptorField).Int()) - descriptor
	})
	c.m.Outputs = slices.Insert(c.m.Outputs, at, *c.root)
}

// write adds n bytes to the output. They are asked for only once nothing more will be allocated.
// It returns whether the thread must wait until the channel is flushed.
func (c channel) write(n int, data func() []byte) heap.Value {
	if c.get(stopField)+n > len(c.buffer()) {
		if complaint := c.makeRoom(n); complaint != "" {
			return outcome(c.m, complaint)
		}
	}
	written := 0
	if n > len(c.buffer()) && !c.hasOutput() {
		var complaint string
		written, complaint = c.writeThrough(data())
		if written == n || complaint != "" {
			return outcome(c.m, complaint)
		}
	}
	// What a full pipe does not take is kept whole, so that no other thread's output gets into it.
	stop, size := c.get(stopField), len(c.buffer())
	c.m.CheckRange(size, stop, 0)
	overflows := n-written > size-stop
	if overflows {
		kept := len(data()) - written
		chargeBytes(c.m, stop+kept)
		c.resize(stop + kept)
		if size == 0 {
			c.register()
		}
	}
	c.set(stopField, stop+copy(c.buffer()[stop:], data()[written:]))
	return heap.Bool(overflows)
}

// outcome is unit, or raises Sys_error if there is a complaint.
func outcome(m *machine.Machine, complaint string) heap.Value {
	if complaint != "" {
		return m.RaiseMessage(code.SysError, complaint)
	}
	return heap.Unit
}

// Flush writes out what the program has left in the buffers of its channels, and returns the
// first failure. It runs no ML code and allocates nothing in the heap, so it serves after a stop.
func Flush(m *machine.Machine) error {
	var first error
	for i := range m.Outputs {
		// Each is protected apart, so that a closed pipe does not cost the others their output.
		var complaint string
		err := m.Protect(func() { complaint = channel{m, &m.Outputs[i]}.flush() })
		if complaint != "" {
			err = errors.New(complaint)
		}
		if first == nil {
			first = err
		}
	}
	return first
}

// channelFlushAll ignores failures, as Stdlib.flush_all does. It returns, as an option, a channel
// that the thread must wait for.
func channelFlushAll(m *machine.Machine, _ machine.Args) heap.Value {
	m.Charge(len(m.Outputs))
	full := heap.Unit
	for i := range m.Outputs {
		c := channel{m, &m.Outputs[i]}
		if c.flush() == "" && c.hasOutput() {
			full = *c.root
		}
	}
	if full == heap.Unit {
		return heap.Unit
	}
	return m.NewBlockOf(0, full)
}

// channelOnReturn takes a function that is to write out, after each call from Go, the output
// that the library holds back.
func channelOnReturn(m *machine.Machine, a machine.Args) heap.Value {
	m.SetReturnHook(a.At(0))
	return heap.Unit
}

// channelFlush returns whether the thread must wait, and flush again.
func channelFlush(m *machine.Machine, a machine.Args) heap.Value {
	c := firstChannel(m, a)
	complaint := c.flush()
	switch {
	case complaint != "":
		return outcome(m, complaint)
	case c.hasOutput():
		return heap.True
	case len(c.buffer()) > fullBuffer, len(c.buffer()) > 0 && c.get(bufferedField) == 0:
		c.dropBuffer() // it had grown to keep the output of a thread that waited
	}
	return heap.False
}

func channelWrite(m *machine.Machine, a machine.Args) heap.Value {
	return firstChannel(m, a).write(intAt(a, 3), func() []byte { return rangeAt(m, a, 1) })
}

func channelWriteChar(m *machine.Machine, a machine.Args) heap.Value {
	return firstChannel(m, a).write(1, func() []byte { return []byte{byte(intAt(a, 1))} })
}

// channelRefill replaces the buffer's contents, and reports whether there was more input.
// If a signal cuts the read short, it runs the handler and reads again. If the thread must wait, it
// returns a block of the terms.
func channelRefill(m *machine.Machine, a machine.Args) heap.Value {
	c := firstChannel(m, a)
	reply := c.refill()
	for reply.Err == host.Interrupted {
		m.Charge(1)
		if m.RunSignalHandlers() == heap.Raised {
			return heap.Raised
		}
		if c.get(nextField) < c.get(stopField) {
			return heap.True // the handler has read from this channel, and left some input
		}
		reply = c.refill()
	}
	if reply.Code == host.MustWait {
		return m.NewBlockOf(0, newIntegers(m, reply.Numbers))
	}
	if reply.Code == host.EAGAIN {
		return m.RaiseConstant(code.SysBlockedIO)
	}
	if reply.Err != "" {
		return outcome(m, reply.Err)
	}
	return heap.Bool(reply.Number > 0)
}

func (c channel) refill() host.Reply {
	if len(c.buffer()) == 0 {
		c.resize(fullBuffer)
	}
	c.set(nextField, 0)
	c.set(stopField, 0)
	reply := c.ask(host.Request{Op: host.Read, Data: c.buffer()})
	if reply.Err == "" {
		c.set(stopField, int(reply.Number))
		c.set(offsetField, c.get(offsetField)+int(reply.Number))
	}
	return reply
}

// channelSeek discards the buffer's contents.
func channelSeek(m *machine.Machine, a machine.Args) heap.Value {
	c := firstChannel(m, a)
	reply := c.ask(host.Request{Op: host.Seek, Number: a.At(1).Int()})
	if reply.Err == "" {
		c.set(nextField, 0)
		c.set(stopField, 0)
		c.set(offsetField, intAt(a, 1))
	}
	return outcome(m, reply.Err)
}

func channelLength(m *machine.Machine, a machine.Args) heap.Value {
	reply := firstChannel(m, a).ask(host.Request{Op: host.Size})
	if reply.Err != "" {
		return outcome(m, reply.Err)
	}
	return heap.Int(reply.Number)
}

func channelClose(m *machine.Machine, a machine.Args) heap.Value {
	c := firstChannel(m, a)
	if c.get(descriptorField) == closedDescriptor {
		return heap.Unit
	}
	c.dropBuffer()
	reply := c.ask(host.Request{Op: host.Close})
	c.set(descriptorField, closedDescriptor)
	return outcome(m, reply.Err)
}

func channelSetBuffered(m *machine.Machine, a machine.Args) heap.Value {
	c := firstChannel(m, a)
	if a.At(1) == heap.False {
		if complaint := c.flush(); complaint != "" {
			return outcome(m, complaint)
		}
		if !c.hasOutput() { // or else the flush that ends the wait drops the buffer
			c.dropBuffer()
		}
	}
	c.set(bufferedField, intAt(a, 1))
	return heap.Unit
}

func channelIsBuffered(m *machine.Machine, a machine.Args) heap.Value {
	return integer(firstChannel(m, a).get(bufferedField))
}

// fileOpen takes a path, a set of Stdlib.open_flag and permissions, and returns a descriptor, or
// askAgain.
func fileOpen(m *machine.Machine, a machine.Args) heap.Value {
	request := host.Request{Op: host.Open, Flags: host.OpenFlags(intAt(a, 1)), Number: a.At(2).Int(), Caller: m.Caller()}
	return askAboutName(m, a, request, replyNumber)
}
