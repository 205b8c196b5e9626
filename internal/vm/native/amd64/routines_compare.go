package amd64

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// A comparison is the routine for machine.Compare and machine.Test. It walks both
// values depth first, with the rest of each block waiting on the stack.
type comparison struct {
	routine
	less, greater, next x64.Label
}

// The registers of a comparison.
const (
	left, right             = t0, t1
	leftHeader, rightHeader = t2, t5
	bottom, fieldsLeft      = t3, t4
)

// compare returns one of three results. Unless total, a block may differ from itself.
func (r routine) compare(total bool, ifLess, ifEqual, ifGreater heap.Value) {
	const mostFields = 256
	c := comparison{routine{r.Generator, r.NewLabel()}, r.NewLabel(), r.NewLabel(), r.NewLabel()}
	pair, fields, blocks, mixed, leaves, equal := r.NewLabel(), r.NewLabel(), r.NewLabel(), r.NewLabel(), r.NewLabel(), r.NewLabel()
	c.Load(bottom, x64.R(x64.RSP))
	c.Load(left, x64.R(arg0))
	c.Load(right, x64.R(arg1))
	c.LoadImm(fieldsLeft, mostFields)

	c.Bind(pair)
	if total {
		c.Op(x64.Cmp, left, x64.R(right))
		c.JumpIf(x64.Equal, c.next)
	}
	c.Load(scratch, x64.R(left))
	c.Op(x64.Xor, scratch, x64.R(right))
	c.jumpIfInt(scratch, mixed)
	c.Test8(x64.R(left), 1)
	c.JumpIf(x64.Equal, blocks)
	c.order(left, right)
	c.Bind(c.next)
	c.Op(x64.Cmp, x64.RSP, x64.R(bottom))
	c.JumpIf(x64.Equal, equal)
	c.Pop(left)
	c.Pop(right)
	c.Pop(leftHeader)
	c.Jump(fields)

	c.Bind(blocks)
	c.headers(leaves)
	c.Bind(fields)
	c.descend(pair)
	c.Bind(leaves)
	c.leaves()
	c.Bind(mixed)
	c.mixed()

	for _, end := range []struct {
		label  x64.Label
		result heap.Value
	}{{equal, ifEqual}, {c.less, ifLess}, {c.greater, ifGreater}, {c.giveUp, 0}} {
		c.Bind(end.label)
		c.Load(x64.RSP, x64.R(bottom))
		c.yield(end.result)
	}
}

// order ends the comparison unless two words are equal.
func (c comparison) order(x, y x64.Reg) {
	c.Op(x64.Cmp, x, x64.R(y))
	c.JumpIf(x64.Less, c.less)
	c.JumpIf(x64.Greater, c.greater)
}

// headers compares the tags and lengths of two blocks of data, and leaves their number
// of fields in leftHeader.
func (c comparison) headers(leaves x64.Label) {
	c.masked(left, left)
	c.masked(right, right)
	c.Load16(scratch, inHeap(left, 0))
	c.Load16(rightHeader, inHeap(right, 0))
	c.jumpIf(scratch, x64.Above, int32(code.MaxDataTag), leaves)
	c.jumpIf(rightHeader, x64.Above, int32(code.MaxDataTag), c.giveUp)
	c.order(scratch, rightHeader)
	c.length(leftHeader, left)
	c.length(rightHeader, right)
	c.order(leftHeader, rightHeader)
	c.jumpIf(leftHeader, x64.Equal, 0, c.next)
}

// descend goes on to the next of the leftHeader fields after left and right.
func (c comparison) descend(pair x64.Label) {
	last := c.NewLabel()
	c.OpImm(x64.Sub, x64.R(fieldsLeft), 1)
	c.JumpIf(x64.Less, c.giveUp)
	c.OpImm(x64.Add, x64.R(left), wordSize)
	c.OpImm(x64.Add, x64.R(right), wordSize)
	c.OpImm(x64.Sub, x64.R(leftHeader), 1)
	c.JumpIf(x64.Equal, last)
	c.Push(leftHeader)
	c.Push(right)
	c.Push(left)
	c.Bind(last)
	c.Load(left, inHeap(left, 0))
	c.Load(right, inHeap(right, 0))
	c.Jump(pair)
}

// leaves compares strings, floats and boxed integers. The tags are in scratch and rightHeader.
func (c comparison) leaves() {
	notString, wide := c.NewLabel(), c.NewLabel()
	c.Op(x64.Cmp, scratch, x64.R(rightHeader))
	c.JumpIf(x64.NotEqual, c.giveUp)
	c.jumpIf(scratch, x64.NotEqual, int32(code.TagString), notString)
	c.strings()
	c.Bind(notString)
	c.jumpIf(scratch, x64.AboveEqual, int32(code.TagInt64), wide)
	c.jumpIf(scratch, x64.NotEqual, int32(code.TagFloat), c.giveUp)
	c.Load(floatScratch, inHeap(left, wordSize))
	c.Float(x64.FloatCompare, floatScratch, inHeap(right, wordSize))
	c.JumpIf(x64.Parity, c.giveUp)
	c.JumpIf(x64.Below, c.less)
	c.JumpIf(x64.Above, c.greater)
	c.Jump(c.next)
	c.Bind(wide)
	c.Load(left, inHeap(left, wordSize))
	c.Load(right, inHeap(right, wordSize))
	c.order(left, right)
	c.Jump(c.next)
}

// strings compares a word at a time, which the zeros that pad a string make right.
func (c comparison) strings() {
	const common, other = arg2, arg3
	differ, lengths := c.NewLabel(), c.NewLabel()
	c.length(leftHeader, left)
	c.length(rightHeader, right)
	c.Load(common, x64.R(leftHeader))
	c.Op(x64.Cmp, common, x64.R(rightHeader))
	c.LoadIf(x64.Above, common, x64.R(rightHeader))
	c.jumpIf(common, x64.Above, mostBytes, c.giveUp)
	c.jumpIf(common, x64.Equal, 0, lengths)
	next := c.Here()
	c.Load(scratch, inHeap(left, wordSize))
	c.Load(other, inHeap(right, wordSize))
	c.Op(x64.Cmp, scratch, x64.R(other))
	c.JumpIf(x64.NotEqual, differ)
	c.OpImm(x64.Add, x64.R(left), wordSize)
	c.OpImm(x64.Add, x64.R(right), wordSize)
	c.OpImm(x64.Sub, x64.R(common), wordSize)
	c.JumpIf(x64.Greater, next)
	c.Bind(lengths)
	c.order(leftHeader, rightHeader)
	c.Jump(c.next)
	c.Bind(differ)
	c.SwapBytes(scratch)
	c.SwapBytes(other)
	c.Op(x64.Cmp, scratch, x64.R(other))
	c.JumpIf(x64.Below, c.less)
	c.Jump(c.greater)
}

// mixed puts an integer before a block, unless that is a forced lazy value.
func (c comparison) mixed() {
	c.Load(scratch, x64.R(left))
	c.Test8(x64.R(left), 1)
	c.LoadIf(x64.NotEqual, scratch, x64.R(right))
	c.masked(scratch, scratch)
	c.Load16(scratch, inHeap(scratch, 0))
	c.jumpIf(scratch, x64.Equal, int32(code.TagForward), c.giveUp)
	c.jumpIfInt(left, c.less)
	c.Jump(c.greater)
}
