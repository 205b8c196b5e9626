package host

import (
	"errors"
	"math"
	"slices"
	"syscall"
	"time"
)

// The module Unix is written in ML on top of Posix requests. Each names a call, and passes it
// numbers, texts and a buffer. An enumeration travels as the position of its constructor in
// unix.mli, a list of flags as a set of such positions, and a duration in nanoseconds. Bytecode
// files hold the names of calls, so a call's name and meaning never change.
//
// There are two kinds of call. A portable call goes through the System's grants. A kernel call
// goes straight to the operating system, so only a program that was granted the whole process
// has those. Where both have a name, the kernel call is the more faithful.

// A posixCall is a row of a table of calls.
type posixCall struct {
	name   string
	effect effect
	do     func(s *System, x *exchange) error
}

// An effect says whether a call may change anything, the System's own state included.
type effect bool

const (
	observes effect = false
	changes  effect = true
)

func portableCalls() [][]posixCall {
	return [][]posixCall{descriptorCalls, fileCalls, clockCalls, environmentCalls, textCalls, threadCalls}
}

func findCall(tables [][]posixCall, name string) *posixCall {
	for _, table := range tables {
		for i := range table {
			if table[i].name == name {
				return &table[i]
			}
		}
	}
	return nil
}

// OnlyObserves reports whether r is a Posix call that changes nothing and does not wait.
func (r *Request) OnlyObserves() bool {
	call := findCall(slices.Concat(portableCalls(), kernelCalls()), r.Name)
	return r.Op == Posix && call != nil && call.effect == observes
}

// grantedCall returns the call that the program has under a name, or nil.
func (s *System) grantedCall(name string) *posixCall {
	call := s.foundCalls[name]
	if call != nil {
		return call
	}
	if s.Process {
		call = findCall(kernelCalls(), name)
	}
	if call == nil {
		call = findCall(portableCalls(), name)
	}
	if call != nil {
		if s.foundCalls == nil {
			s.foundCalls = map[string]*posixCall{}
		}
		s.foundCalls[name] = call
	}
	return call
}

func (s *System) onPosix(r Request) (Reply, error) {
	call := s.grantedCall(r.Name)
	switch {
	case call == nil && s.Process:
		return Reply{}, errNotImplemented
	case call == nil:
		return Reply{}, syscall.EACCES
	}
	x := exchange{request: r}
	s.subject = x.number(0)
	err := call.do(s, &x)
	if err != nil {
		return Reply{Sigpipe: errors.Is(err, syscall.EPIPE) && s.diesOfSigpipe(x.int(0))}, err
	}
	return x.reply, nil
}

// An exchange is a call in progress. An argument that is missing reads as zero or as empty.
// A call that fails has no results, whatever it has given.
type exchange struct {
	request Request
	reply   Reply
}

func (x *exchange) number(i int) int64 {
	if i >= len(x.request.Numbers) {
		return 0
	}
	return x.request.Numbers[i]
}

// int returns an argument that C has as an int. One that is too large is not cut down to
// another descriptor or process.
func (x *exchange) int(i int) int { return int(min(max(x.number(i), math.MinInt32), math.MaxInt32)) }

func (x *exchange) flag(i int) bool { return x.number(i) != 0 }

// duration returns an argument in nanoseconds, of which any that is negative means for ever.
func (x *exchange) duration(i int) time.Duration { return max(time.Duration(x.number(i)), forever) }

func (x *exchange) text(i int) string {
	if i >= len(x.request.Texts) {
		return ""
	}
	return x.request.Texts[i]
}

func (x *exchange) give(numbers ...int64) { x.reply.Numbers = append(x.reply.Numbers, numbers...) }

func (x *exchange) giveTexts(texts ...string) { x.reply.Texts = append(x.reply.Texts, texts...) }

// result gives the outcome of a function that returns one number.
func (x *exchange) result(n int64, err error) error {
	x.give(n)
	return err
}

// moved gives the outcome of a call that writes. It fails only if it wrote nothing, so that the
// caller always knows where to go on. A second number says that a patient call would have gone on.
func (x *exchange) moved(n int, err error) error {
	x.give(int64(n))
	if n == 0 {
		return err
	}
	if isMustWait(err) {
		x.give(1)
	}
	return nil
}

// filled says that the first n bytes of the buffer now hold input.
func (x *exchange) filled(n int) {
	x.reply.Number = int64(n)
	x.give(int64(n))
}

func bit(b bool) int64 {
	if b {
		return 1
	}
	return 0
}

// choose returns the meaning of an enumeration's constructor.
func choose[T any](position int, meanings ...T) (meaning T, err error) {
	if position < 0 || position >= len(meanings) {
		return meaning, syscall.EINVAL
	}
	return meanings[position], nil
}

// combine returns the union of the meanings of a set of flags.
func combine(set int, meanings ...int) (union int) {
	for position, meaning := range meanings {
		if set>>position&1 != 0 {
			union |= meaning
		}
	}
	return union
}
