//go:build amd64 && !race

package interp

import (
	"reflect"
	"runtime"
	"strings"
	"testing"
	"unsafe"

	"golang.org/x/arch/x86/x86asm"
)

// A single call in the hot loop, as when a helper grows too large to be inlined, makes
// Go keep the loop's variables in memory. Nothing else would show it but the benchmarks.
func TestLoopNeitherCallsNorSpills(t *testing.T) {
	start := reflect.ValueOf((*Engine).loop).UnsafePointer()
	loop := runtime.FuncForPC(uintptr(start))
	offset := 0
	for runtime.FuncForPC(uintptr(start)+uintptr(offset)).Entry() == loop.Entry() {
		in, err := x86asm.Decode(unsafe.Slice((*byte)(unsafe.Add(start, offset)), 15), 64)
		if err != nil {
			t.Skip("this build uses instructions that the decoder lacks:", err)
		}
		offset += in.Len
		if distance, ok := in.Args[0].(x86asm.Rel); ok && in.Op == x86asm.CALL {
			if callee := runtime.FuncForPC(uintptr(start) + uintptr(offset+int(distance))).Name(); !strings.HasPrefix(callee, "runtime.panic") {
				t.Errorf("the loop calls %s", callee)
			}
		}
		for _, operand := range in.Args {
			if memory, ok := operand.(x86asm.Mem); ok && memory.Base == x86asm.RSP {
				t.Errorf("the loop uses Go's stack at offset %d: %v", offset, in)
			}
		}
	}
	if offset < 1000 {
		t.Errorf("only %d bytes were examined", offset)
	}
}

// Every instruction goes through the dispatch: from the step to the next one, to the indirect jump.
// If that straddles two cache lines, tight loops take up to a quarter longer. A function may start
// at any multiple of 32 bytes, so the dispatch must lie between two of them.
func TestDispatchLiesInOneCacheLine(t *testing.T) {
	if !strings.HasPrefix(runtime.Version(), "go1.26") || testing.CoverMode() != "" {
		t.Skip("the loop's padding is measured for the plain code of Go 1.26")
	}
	const window = 32
	start := reflect.ValueOf((*Engine).loop).UnsafePointer()
	first := 0
	for offset := 0; offset < 4*window; {
		in, err := x86asm.Decode(unsafe.Slice((*byte)(unsafe.Add(start, offset)), 15), 64)
		if err != nil {
			t.Skip("this build uses instructions that the decoder lacks:", err)
		}
		offset += in.Len
		if in.Op != x86asm.JMP {
			continue
		}
		if _, direct := in.Args[0].(x86asm.Rel); direct {
			first = offset // the entry jumps over the step
			continue
		}
		if last := offset - 1; first/window != last/window {
			t.Errorf("the dispatch lies from byte %d to %d: change the loop's padding", first, last)
		}
		return
	}
	t.Error("the loop does not start with its dispatch")
}
