package amd64

import (
	"reflect"
	"testing"

	"github.com/omlvm/omlvm/internal/vm/native/ssa"
)

func TestPositionsMatchState(t *testing.T) {
	positions := map[string]int32{
		"Mask": maskAt, "ByteMask": byteMaskAt, "Limit": limitAt, "Young": youngAt, "InstanceMask": instanceMaskAt,
		"Handler": handlerAt, "TraceSP": traceSPAt, "TraceSite": traceSiteAt, "Continue": continueAt, "SP": spAt,
		"Result": resultAt, "Raised": raisedAt, "Count": countAt, "Serve": serveAt, "GoSP": goSPAt,
		"GoBP": goBPAt, "Applied": appliedAt, "Mismatch": mismatchAt, "Jump": jumpAt, "Adaptors": adaptorsAt,
		"Arguments": argumentsAt, "Entries": entriesAt, "Math": mathAt, "X": xAt, "Y": yAt,
		"TraceException": traceExceptionAt, "TraceLogSize": traceLogSizeAt, "TraceLog": traceLogAt,
		"Primitive": primitiveAt, "Operands": operandsAt, "Event": eventAt, "Stash": stashAt,
		"StackBase": stackBaseAt, "StackLimit": stackLimitAt, "Saved": savedAt,
		"Running": runningAt, "HaveRun": haveRunAt, "Fibers": fibersAt, "FiberCount": fiberCountAt,
		"Spare": spareAt, "Owners": ownersAt, "Slack": slackAt,
	}
	for _, field := range reflect.VisibleFields(reflect.TypeFor[State]()) {
		element := field.Type
		if element.Kind() == reflect.Array {
			element = element.Elem()
		}
		if at, listed := positions[field.Name]; !listed || uintptr(at) != field.Offset || element.Size() != wordSize {
			t.Errorf("%s is %v at %d, but generated code takes it for words at %d", field.Name, field.Type, field.Offset, at)
		}
	}
}

func TestRegistersHaveOneUse(t *testing.T) {
	taken := regSet(0)
	for i := range registerArguments {
		taken |= bit(argumentReg(i))
	}
	if all := taken | bit(closureReg) | bit(countReg) | bit(tableReg); all != generalRegs || all.count() != registerArguments+3 {
		t.Errorf("calls use %#x, want each of %#x once", all, generalRegs)
	}
}

func TestEveryConditionHasACode(t *testing.T) {
	for c := range ssa.CondCount {
		if condCodes[c] == 0 || condCodes[c].Not() != condCodes[c.Not()] {
			t.Errorf("%v has the code %d, and its opposite %d", c, condCodes[c], condCodes[c.Not()])
		}
	}
}
