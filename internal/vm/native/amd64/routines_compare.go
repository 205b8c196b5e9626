package amd64

// This file has the routines for polymorphic comparison: machine.Compare and machine.Test.
//
// They walk both values together, depth first, and stop at the first difference. The
// fields of a block that are still to be compared wait on the stack, as three words: how
// many there are, and the offset of the last field visited on each side.
//
//	pair:    if left and right are both integers: order them, and go to next
//	         if just one is: it is the lesser
//	         if they are strings, floats or boxed integers: order them, and go to next
//	         order their tags, and then their lengths
//	fields:  push the fields after the next one, if any; load the next one; go to pair
//	next:    if the stack is empty, the values are equal
//	         pop some fields, and go to fields
//
// To order two things is to end the comparison unless they are equal. The routines give
// up on a NaN, a long string, any other kind of block, or after mostFields fields.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/native/ssa"
	"github.com/omlvm/omlvm/internal/vm/native/x64"
)

// A comparison emits one such routine. Its giveUp empties the stack first.
type comparison struct {
	routine
	less, greater, next x64.Label
}

// The registers of a comparison.
const (
	left, right             = t0, t1
	leftLength, rightLength = t2, t5
	leftTag, rightTag       = scratch, t5
	fieldsToGo              = leftLength // of the current block
	stackBottom             = t3
	fieldBudget             = t4
)

// compareTotally is the function compare.
func (r routine) compareTotally() {
	r.compareValues(true, heap.Int(-1), heap.Int(0), heap.Int(1))
}

// test is one of the operators =, <, and so on.
func (r routine) test(cond ssa.Cond) {
	holds := func(order int64) heap.Value { return heap.Bool(cond.Holds(order, 0)) }
	r.compareValues(false, holds(-1), holds(0), holds(1))
}

// compareValues returns one of three results. In a total order a block equals itself, and
// need not be walked. Otherwise it may hold a NaN, which differs from itself.
func (r routine) compareValues(total bool, ifLess, ifEqual, ifGreater heap.Value) {
	const mostFields = 256
	c := comparison{routine: routine{r.Generator, r.NewLabel()}, less: r.NewLabel(), greater: r.NewLabel(), next: r.NewLabel()}
	pair, fields := r.NewLabel(), r.NewLabel()
	blocks, leaves := r.NewLabel(), r.NewLabel()
	mixed, equal := r.NewLabel(), r.NewLabel()
	c.Load(stackBottom, x64.R(x64.RSP))
	c.Load(left, x64.R(arg0))
	c.Load(right, x64.R(arg1))
	c.LoadImm(fieldBudget, mostFields)

	c.Bind(pair)
	if total {
		c.Op(x64.Cmp, left, x64.R(right))
		c.JumpIf(x64.Equal, c.next)
	}
	c.Load(scratch, x64.R(left))
	c.Op(x64.Xor, scratch, x64.R(right))
	c.jumpIfInt(scratch, mixed) // their low bits differ
	c.jumpIfBlock(left, blocks)
	c.order(left, right)

	c.Bind(c.next)
	c.Op(x64.Cmp, x64.RSP, x64.R(stackBottom))
	c.JumpIf(x64.Equal, equal)
	c.Pop(left)
	c.Pop(right)
	c.Pop(fieldsToGo)
	c.Jump(fields)

	c.Bind(blocks)
	c.headers(leaves)
	c.Bind(fields)
	c.nextField(pair)
	c.Bind(leaves)
	c.leaves()
	c.Bind(mixed)
	c.integerAndBlock()

	c.end(equal, ifEqual)
	c.end(c.less, ifLess)
	c.end(c.greater, ifGreater)
	c.end(c.giveUp, 0)
}

// end emits, at a label, code that empties the stack and returns a result.
func (c comparison) end(label x64.Label, result heap.Value) {
	c.Bind(label)
	c.Load(x64.RSP, x64.R(stackBottom))
	c.returnConstant(result)
}

// order ends the comparison unless two words are equal.
func (c comparison) order(x, y x64.Reg) {
	c.Op(x64.Cmp, x, x64.R(y))
	c.JumpIf(x64.Less, c.less)
	c.JumpIf(x64.Greater, c.greater)
}

// headers masks two blocks. If they are ordinary data, it orders their tags and lengths,
// and falls through with fieldsToGo set. Otherwise it goes to leaves, with the tags loaded.
func (c comparison) headers(leaves x64.Label) {
	c.loadMasked(left, left)
	c.loadMasked(right, right)
	c.loadTag(leftTag, left)
	c.loadTag(rightTag, right)
	c.jumpIf(leftTag, x64.Above, int32(code.MaxDataTag), leaves)
	c.jumpIf(rightTag, x64.Above, int32(code.MaxDataTag), c.giveUp)
	c.order(leftTag, rightTag)
	c.loadLength(leftLength, left)
	c.loadLength(rightLength, right)
	c.order(leftLength, rightLength)
	c.jumpIf(fieldsToGo, x64.Equal, 0, c.next)
}

// nextField goes on to the words after left and right. A block's last field pushes
// nothing, so a list takes no stack.
func (c comparison) nextField(pair x64.Label) {
	last := c.NewLabel()
	c.OpImm(x64.Sub, x64.R(fieldBudget), 1)
	c.JumpIf(x64.Less, c.giveUp)
	c.OpImm(x64.Add, x64.R(left), wordSize)
	c.OpImm(x64.Add, x64.R(right), wordSize)
	c.OpImm(x64.Sub, x64.R(fieldsToGo), 1)
	c.JumpIf(x64.Equal, last)
	c.Push(fieldsToGo)
	c.Push(right)
	c.Push(left)
	c.Bind(last)
	c.Load(left, inHeap(left, 0))
	c.Load(right, inHeap(right, 0))
	c.Jump(pair)
}

// leaves orders two strings, two floats or two boxed integers.
func (c comparison) leaves() {
	notString, boxedIntegers := c.NewLabel(), c.NewLabel()
	c.Op(x64.Cmp, leftTag, x64.R(rightTag))
	c.JumpIf(x64.NotEqual, c.giveUp)
	c.jumpIf(leftTag, x64.NotEqual, int32(code.TagString), notString)
	c.strings()

	c.Bind(notString)
	// Tag order: the boxed integers have the tags from TagInt64 to TagNativeint.
	c.jumpIf(leftTag, x64.Above, int32(code.TagNativeint), c.giveUp)
	c.jumpIf(leftTag, x64.AboveEqual, int32(code.TagInt64), boxedIntegers)
	c.jumpIf(leftTag, x64.NotEqual, int32(code.TagFloat), c.giveUp)
	c.Load(floatScratch, inHeap(left, wordSize))
	c.Float(x64.FloatCompare, floatScratch, inHeap(right, wordSize))
	c.JumpIf(x64.Parity, c.giveUp) // a NaN
	c.JumpIf(x64.Below, c.less)
	c.JumpIf(x64.Above, c.greater)
	c.Jump(c.next)

	c.Bind(boxedIntegers)
	c.Load(left, inHeap(left, wordSize))
	c.Load(right, inHeap(right, wordSize))
	c.order(left, right)
	c.Jump(c.next)
}

// strings orders two strings a word at a time, over the length of the shorter, and then
// by their lengths. The last word may take in the zeros that pad the shorter string. No
// byte is less than those, so the order is still right.
func (c comparison) strings() {
	const bytesToGo, leftWord, rightWord = arg2, scratch, arg3
	differ, lengths := c.NewLabel(), c.NewLabel()
	c.loadLength(leftLength, left)
	c.loadLength(rightLength, right)
	c.Load(bytesToGo, x64.R(leftLength))
	c.Op(x64.Cmp, bytesToGo, x64.R(rightLength))
	c.LoadIf(x64.Above, bytesToGo, x64.R(rightLength))
	c.jumpIf(bytesToGo, x64.Above, mostBytes, c.giveUp)
	c.jumpIf(bytesToGo, x64.Equal, 0, lengths)

	nextWord := c.Here()
	c.Load(leftWord, inHeap(left, wordSize))
	c.Load(rightWord, inHeap(right, wordSize))
	c.Op(x64.Cmp, leftWord, x64.R(rightWord))
	c.JumpIf(x64.NotEqual, differ)
	c.OpImm(x64.Add, x64.R(left), wordSize)
	c.OpImm(x64.Add, x64.R(right), wordSize)
	c.OpImm(x64.Sub, x64.R(bytesToGo), wordSize)
	c.JumpIf(x64.Greater, nextWord)

	c.Bind(lengths)
	c.order(leftLength, rightLength)
	c.Jump(c.next)

	// The first byte in memory must count for most, so the words are reversed.
	c.Bind(differ)
	c.SwapBytes(leftWord)
	c.SwapBytes(rightWord)
	c.Op(x64.Cmp, leftWord, x64.R(rightWord))
	c.JumpIf(x64.Below, c.less)
	c.Jump(c.greater)
}

// integerAndBlock puts an integer before a block. It gives up if the block is a forced
// lazy value, which stands for its contents.
func (c comparison) integerAndBlock() {
	const block = scratch
	c.Load(block, x64.R(left))
	c.Test8(x64.R(left), 1)
	c.LoadIf(x64.NotEqual, block, x64.R(right))
	c.loadMasked(block, block)
	c.loadTag(scratch, block)
	c.jumpIf(scratch, x64.Equal, int32(code.TagForward), c.giveUp)
	c.jumpIfInt(left, c.less)
	c.Jump(c.greater)
}
