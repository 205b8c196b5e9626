package amd64

// This file is the package's one use of unsafe.

import (
	"unsafe"

	"github.com/omlvm/omlvm/internal/vm/native/stack"
)

// The positions of the fields of Data.
const (
	runningAt        = int32(unsafe.Offsetof(State{}.Running))
	haveRunAt        = int32(unsafe.Offsetof(State{}.HaveRun))
	fibersAt         = int32(unsafe.Offsetof(State{}.Fibers))
	fiberCountAt     = int32(unsafe.Offsetof(State{}.FiberCount))
	spareAt          = int32(unsafe.Offsetof(State{}.Spare))
	ownersAt         = int32(unsafe.Offsetof(State{}.Owners))
	maskAt           = int32(unsafe.Offsetof(State{}.Mask))
	byteMaskAt       = int32(unsafe.Offsetof(State{}.ByteMask))
	limitAt          = int32(unsafe.Offsetof(State{}.Limit))
	youngAt          = int32(unsafe.Offsetof(State{}.Young))
	instanceMaskAt   = int32(unsafe.Offsetof(State{}.InstanceMask))
	entriesAt        = int32(unsafe.Offsetof(State{}.Entries))
	stackBaseAt      = int32(unsafe.Offsetof(State{}.StackBase))
	stackLimitAt     = int32(unsafe.Offsetof(State{}.StackLimit))
	handlerAt        = int32(unsafe.Offsetof(State{}.Handler))
	traceSPAt        = int32(unsafe.Offsetof(State{}.TraceSP))
	traceSiteAt      = int32(unsafe.Offsetof(State{}.TraceSite))
	traceExceptionAt = int32(unsafe.Offsetof(State{}.TraceException))
	traceLogSizeAt   = int32(unsafe.Offsetof(State{}.TraceLogSize))
	traceLogAt       = int32(unsafe.Offsetof(Data{}.TraceLog))
	continueAt       = int32(unsafe.Offsetof(State{}.Continue))
	spAt             = int32(unsafe.Offsetof(State{}.SP))
	resultAt         = int32(unsafe.Offsetof(State{}.Result))
	raisedAt         = int32(unsafe.Offsetof(State{}.Raised))
	countAt          = int32(unsafe.Offsetof(State{}.Count))
	primitiveAt      = int32(unsafe.Offsetof(State{}.Primitive))
	operandsAt       = int32(unsafe.Offsetof(State{}.Operands))
	mathAt           = int32(unsafe.Offsetof(State{}.Math))
	xAt              = int32(unsafe.Offsetof(State{}.X))
	yAt              = int32(unsafe.Offsetof(State{}.Y))
	eventAt          = int32(unsafe.Offsetof(State{}.Event))
	slackAt          = int32(unsafe.Offsetof(State{}.Slack))
	serveAt          = int32(unsafe.Offsetof(State{}.Serve))
	goSPAt           = int32(unsafe.Offsetof(State{}.GoSP))
	goBPAt           = int32(unsafe.Offsetof(State{}.GoBP))
	appliedAt        = int32(unsafe.Offsetof(State{}.Applied))
	mismatchAt       = int32(unsafe.Offsetof(State{}.Mismatch))
	jumpAt           = int32(unsafe.Offsetof(State{}.Jump))
	savedAt          = int32(unsafe.Offsetof(State{}.Saved))
	stashAt          = int32(unsafe.Offsetof(Data{}.Stash))
	adaptorsAt       = int32(unsafe.Offsetof(Data{}.Adaptors))
	argumentsAt      = int32(unsafe.Offsetof(Data{}.Arguments))

	// DataSize is the size of Data in bytes.
	DataSize = int32(unsafe.Sizeof(Data{}))
)

// The offsets of the fields of a stack.Stack.
const (
	baseOffset      = int32(unsafe.Offsetof(stack.Stack{}.Base))
	limitOffset     = int32(unsafe.Offsetof(stack.Stack{}.Limit))
	spOffset        = int32(unsafe.Offsetof(stack.Stack{}.SP))
	handlerOffset   = int32(unsafe.Offsetof(stack.Stack{}.Handler))
	resumerOffset   = int32(unsafe.Offsetof(stack.Stack{}.Resumer))
	nextSpareOffset = int32(unsafe.Offsetof(stack.Stack{}.NextSpare))
	numberOffset    = int32(unsafe.Offsetof(stack.Stack{}.Number))
	nextRunOffset   = int32(unsafe.Offsetof(stack.Stack{}.NextRun))
)
