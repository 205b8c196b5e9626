package evaluate

// This file lays out the frame of an evaluated function.

import (
	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

// A Frame is the words of one activation. A header, which describes the frame as a stack
// map would, is followed by the slots of the bytecode, and then by any words of the engine's:
//
//	| instance | pc | live | size | slot 0 | slot 1 | ... | the engine's |
//
// The header's words are ML integers, so the collector may be shown them with the slots.
type Frame []heap.Value

const (
	instanceWord = iota
	pcWord
	liveWord // the number of slots that hold values
	sizeWord
	// HeaderWords is the size of a header.
	HeaderWords
)

// NoPC places a frame at no instruction, so that a backtrace leaves it out.
const NoPC = -1

// Words returns the size of a frame for a function, without the engine's words. An
// instruction that has no result still writes one, so there is a spare slot.
func Words(f *code.Function) int { return HeaderWords + int(f.MaxDepth) + 1 }

// Open makes the frame that of an instance which is about to start.
func (f Frame) Open(instance *dispatch.Instance) {
	f[instanceWord] = heap.Int(int64(instance.Number))
	f[sizeWord] = heap.Int(int64(len(f)))
	f.Place(0, instance.Function.EntryDepth())
}

// Place notes the instruction in progress, and how many slots hold values.
func (f Frame) Place(pc, live int32) {
	f[pcWord] = heap.Int(int64(pc))
	f[liveWord] = heap.Int(int64(live))
}

// Instance returns the number of the frame's instance.
func (f Frame) Instance() int64 { return f[instanceWord].Int() }

// PC returns the instruction in progress, or NoPC.
func (f Frame) PC() int32 { return int32(f[pcWord].Int()) }

// Live returns the number of slots that hold values.
func (f Frame) Live() int32 { return int32(f[liveWord].Int()) }

// Size returns the number of words with which the frame was opened.
func (f Frame) Size() int32 { return int32(f[sizeWord].Int()) }

// Slots returns the words from slot 0.
func (f Frame) Slots() []heap.Value { return f[HeaderWords:] }
