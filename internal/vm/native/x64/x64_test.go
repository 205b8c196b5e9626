package x64

import (
	"fmt"
	"strings"
	"testing"

	"golang.org/x/arch/x86/x86asm"
)

const origin = 0x1000

// decode lists code in Intel's syntax, with the targets of jumps as positions.
func decode(t *testing.T, code []byte) string {
	t.Helper()
	var lines []string
	for at := 0; at < len(code); {
		inst, err := x86asm.Decode(code[at:], 64)
		if err != nil {
			t.Fatalf("% x: %v", code[at:], err)
		}
		lines = append(lines, x86asm.IntelSyntax(inst, uint64(origin+at), nil))
		at += inst.Len
	}
	return strings.Join(lines, "; ")
}

func assemble(emit func(*Assembler)) []byte {
	var a Assembler
	a.Reset(origin)
	emit(&a)
	return a.Finish()
}

func TestInstructions(t *testing.T) {
	x1, x9 := XMM0+1, XMM0+9
	for want, emit := range map[string]func(*Assembler){
		"add rbx, r9":                             func(a *Assembler) { a.Op(Add, RBX, R(R9)) },
		"or r8, rsi":                              func(a *Assembler) { a.Op(Or, R8, R(RSI)) },
		"sub rax, qword ptr [rsp+0x8]":            func(a *Assembler) { a.Op(Sub, RAX, Mem(RSP, 8)) },
		"xor ecx, r10d":                           func(a *Assembler) { a.Op32(Xor, RCX, R(R10)) },
		"cmp r15, 0x7f":                           func(a *Assembler) { a.OpImm(Cmp, R(R15), 127) },
		"and rdx, 0x80":                           func(a *Assembler) { a.OpImm(And, R(RDX), 128) },
		"cmp dword ptr [rax], 0x0":                func(a *Assembler) { a.OpImm32(Cmp, Mem(RAX, 0), 0) },
		"test rbp, r11":                           func(a *Assembler) { a.Test(R11, R(RBP)) },
		"test sil, 0x1":                           func(a *Assembler) { a.Test8(R(RSI), 1) },
		"mov r12, rdi":                            func(a *Assembler) { a.Load(R12, R(RDI)) },
		"":                                        func(a *Assembler) { a.Load(R12, R(R12)) },
		"movq r9, xmm1":                           func(a *Assembler) { a.Load(R9, R(x1)) },
		"movq xmm9, rbx":                          func(a *Assembler) { a.Load(x9, R(RBX)) },
		"movaps xmm1, xmm9":                       func(a *Assembler) { a.Load(x1, R(x9)) },
		"movsd xmm9, qword ptr [r14]":             func(a *Assembler) { a.Load(x9, Mem(R14, 0)) },
		"movsd qword ptr [r14], xmm1":             func(a *Assembler) { a.Store(Mem(R14, 0), x1) },
		"mov qword ptr [rbx], r8":                 func(a *Assembler) { a.Store(Mem(RBX, 0), R8) },
		"mov r9d, 0x7fffffff":                     func(a *Assembler) { a.LoadImm(R9, 1<<31-1) },
		"mov rcx, -0x1":                           func(a *Assembler) { a.LoadImm(RCX, -1) },
		"mov r10, 0x100000000":                    func(a *Assembler) { a.LoadImm(R10, 1<<32) },
		"mov qword ptr [rdi], 0x3":                func(a *Assembler) { a.StoreImm(Mem(RDI, 0), 3) },
		"movzx eax, dil":                          func(a *Assembler) { a.Load8(RAX, R(RDI)) },
		"movzx r8d, word ptr [rax]":               func(a *Assembler) { a.Load16(R8, Mem(RAX, 0)) },
		"mov eax, dword ptr [r12]":                func(a *Assembler) { a.Load32(RAX, Mem(R12, 0)) },
		"movsxd rbx, r9d":                         func(a *Assembler) { a.LoadSigned32(RBX, R(R9)) },
		"mov byte ptr [rax], bpl":                 func(a *Assembler) { a.Store8(Mem(RAX, 0), RBP) },
		"mov word ptr [rax], r9w":                 func(a *Assembler) { a.StoreSized(Mem(RAX, 0), R9, 2) },
		"mov dword ptr [r14], esi":                func(a *Assembler) { a.StoreSized(Mem(R14, 0), RSI, 4) },
		"cvtss2sd xmm9, xmm1":                     func(a *Assembler) { a.Float(FloatOfSingle, x9, R(x1)) },
		"cvtsd2ss xmm1, xmm9":                     func(a *Assembler) { a.Float(SingleOfFloat, x1, R(x9)) },
		"cmovnl rbx, rax":                         func(a *Assembler) { a.LoadIf(GreaterEqual, RBX, R(RAX)) },
		"setnbe sil":                              func(a *Assembler) { a.Set8(BelowEqual.Not(), RSI) },
		"sar r11, 0x3f; shl rax, 0x2":             func(a *Assembler) { a.ShiftImm(Sar, R11, 63); a.ShiftImm(Shl, RAX, 2) },
		"rol ecx, 0xd; shr rdi, cl":               func(a *Assembler) { a.ShiftImm32(Rol, RCX, 13); a.ShiftCL(Shr, RDI) },
		"imul rbx, r8; imul r8":                   func(a *Assembler) { a.Mul(RBX, R(R8)); a.MulWide(R(R8)) },
		"imul r9, rbx, 0x1f":                      func(a *Assembler) { a.MulImm(R9, R(RBX), 31) },
		"tzcnt r9, rax":                           func(a *Assembler) { a.TrailingZeros(R9, R(RAX)) },
		"movups xmm9, xmmword ptr [r8]":           func(a *Assembler) { a.LoadVector(x9, Mem(R8, 0)) },
		"movups xmmword ptr [r8], xmm1":           func(a *Assembler) { a.StoreVector(Mem(R8, 0), x1) },
		"movlhps xmm9, xmm9":                      func(a *Assembler) { a.RepeatLowHalf(x9) },
		"pcmpeqb xmm9, xmm1; pmovmskb r10d, xmm9": func(a *Assembler) { a.EqualBytes(R10, x9, x1) },
		"cqo; idiv r10; neg rax":                  func(a *Assembler) { a.Divide(R(R10)); a.Negate(RAX) },
		"bswap r8; push rbp; pop r12; ret":        func(a *Assembler) { a.SwapBytes(R8); a.Push(RBP); a.Pop(R12); a.Return() },
		"call qword ptr [r12]; jmp rax":           func(a *Assembler) { a.Call(Mem(R12, 0)); a.JumpVia(R(RAX)) },
		"call 0x20; jmp 0x2000":                   func(a *Assembler) { a.CallTo(0x20); a.JumpTo(0x2000) },
		"addsd xmm1, xmm9; subsd xmm9, xmm1": func(a *Assembler) {
			a.Float(FloatAdd, x1, R(x9))
			a.Float(FloatSub, x9, R(x1))
		},
		"mulsd xmm1, xmm1; divsd xmm1, xmm1; sqrtsd xmm1, xmm1; ucomisd xmm1, xmm1; andps xmm1, xmm1; xorps xmm1, xmm1": func(a *Assembler) {
			for _, op := range []FloatOp{FloatMul, FloatDiv, FloatSqrt, FloatCompare, FloatAnd, FloatXor} {
				a.Float(op, x1, R(x1))
			}
		},
		"cvtsi2sd xmm9, r8; cvttsd2si rbx, xmm9": func(a *Assembler) {
			a.Float(FloatOfInt, x9, R(R8))
			a.Float(IntOfFloat, RBX, R(x9))
		},
	} {
		if got := decode(t, assemble(emit)); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestEveryAddress(t *testing.T) {
	check := func(base, index Reg, shift uint8, disp int32) {
		code := assemble(func(a *Assembler) { a.Lea(R9, Indexed(base, index, shift, disp)) })
		inst, err := x86asm.Decode(code, 64)
		got, _ := inst.Args[1].(x86asm.Mem)
		want := x86asm.Mem{Base: x86asm.RAX + x86asm.Reg(base), Scale: got.Scale, Disp: int64(disp)}
		if got.Disp = int64(int32(got.Disp)); index != NoReg {
			want.Index, want.Scale = x86asm.RAX+x86asm.Reg(index), 1<<shift
		}
		if err != nil || inst.Len != len(code) || inst.Args[0] != x86asm.R9 || got != want {
			t.Errorf("% x is %v (%v), want %v", code, inst, err, want)
		}
	}
	for base := range XMM0 {
		for _, disp := range []int32{0, 1, 127, 128, -128, -129, 1 << 30} {
			check(base, NoReg, 0, disp)
			for index := range XMM0 {
				if index != RSP {
					check(base, index, uint8(index%4), disp)
				}
			}
		}
	}
}

func TestPositionsAllowForImmediates(t *testing.T) {
	const target = 0x40
	for name, emit := range map[string]func(*Assembler){
		"none":  func(a *Assembler) { a.Load(RBX, At(target)) },
		"byte":  func(a *Assembler) { a.OpImm(Sub, At(target), 1) },
		"test":  func(a *Assembler) { a.Test8(At(target), 1) },
		"long":  func(a *Assembler) { a.OpImm(Sub, At(target), 1000) },
		"store": func(a *Assembler) { a.StoreImm(At(target), 1) },
	} {
		code := assemble(emit)
		if want := fmt.Sprintf("[rip%#x]", target-origin-len(code)); !strings.Contains(decode(t, code), want) {
			t.Errorf("%s: got %q, want %s", name, decode(t, code), want)
		}
	}
}

func TestLabels(t *testing.T) {
	for want, emit := range map[string]func(a *Assembler, l, other Label){
		"jz 0x1007; ret; jmp 0x1007": func(a *Assembler, l, _ Label) { a.JumpIf(Equal, l); a.Return(); a.Bind(l); a.Jump(l) },
		"lea rax, ptr [rip]":         func(a *Assembler, l, other Label) { a.LeaLabel(RAX, l); a.Redirect(l, other); a.Bind(other) },
		"lea rax, ptr [rip+0x1]; ret": func(a *Assembler, l, _ Label) {
			a.LeaLabel(RAX, l)
			a.Return()
			a.Bind(l)
		},
		"ret": func(a *Assembler, l, _ Label) { a.JumpBefore(l, l); a.Bind(l); a.Return() },
		"jnl 0x1007; ret": func(a *Assembler, l, next Label) {
			a.JumpIf(Less, next)
			a.JumpBefore(l, next)
			a.Bind(next)
			a.Return()
			a.Bind(l)
		},
		"jl 0x100b; jmp 0x100c; ret": func(a *Assembler, l, next Label) {
			a.JumpIf(Less, next)
			a.Here()
			a.JumpBefore(l, next)
			a.Bind(next)
			a.Return()
			a.Bind(l)
		},
	} {
		if got := decode(t, assemble(func(a *Assembler) { emit(a, a.NewLabel(), a.NewLabel()) })); got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestAlignPadsWithNoOps(t *testing.T) {
	for used := 1; used <= 32; used++ {
		code := assemble(func(a *Assembler) {
			for range used {
				a.Return()
			}
			a.Align(32)
		})
		padding := decode(t, code[used:])
		if len(code) != 32 || used < 32 && strings.Count(padding, "nop") != strings.Count(padding, ";")+1 {
			t.Errorf("after %d bytes: %d bytes, padded with %q", used, len(code), padding)
		}
	}
}
