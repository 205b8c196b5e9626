package x64

import (
	"fmt"
	"testing"
)

// The decoder of the other tests lacks these instructions. The bytes are from the GNU assembler.
func TestAVX(t *testing.T) {
	x1, x2, x9, x14 := XMM0+1, XMM0+2, XMM0+9, XMM0+14
	for _, c := range []struct {
		text, want string
		emit       func(*Assembler)
	}{
		{"vaddsd xmm1, xmm2, xmm0", "c5eb58c8", func(a *Assembler) { a.Float3(FloatAdd, x1, x2, R(XMM0)) }},
		{"vdivsd xmm9, xmm14, [rsp+8]", "c50b5e4c2408", func(a *Assembler) { a.Float3(FloatDiv, x9, x14, Mem(RSP, 8)) }},
		{"vsubsd xmm1, xmm2, [rax+r9*8]", "c4a16b5c0cc8", func(a *Assembler) { a.Float3(FloatSub, x1, x2, Indexed(RAX, R9, 3, 0)) }},
		{"vandps xmm1, xmm9, xmm15", "c4c13054cf", func(a *Assembler) { a.Float3(FloatAnd, x1, x9, R(XMM15)) }},
		{"vroundsd xmm1, xmm9, xmm9, 2", "c4c3310bc902", func(a *Assembler) { a.Round(Up, x1, x9) }},
		{"vfmadd132sd xmm1, xmm2, xmm9", "c4c2e999c9", func(a *Assembler) { a.MulAdd(DstTimesYPlusX, x1, x2, R(x9)) }},
		{"vfmsub213sd xmm9, xmm2, [r14]", "c442e9ab0e", func(a *Assembler) { a.MulAdd(DstTimesXPlusY+NegatedAddend, x9, x2, Mem(R14, 0)) }},
		{"vfnmadd231sd xmm1, xmm14, xmm2", "c4e289bdca", func(a *Assembler) { a.MulAdd(XTimesYPlusDst+NegatedProduct, x1, x14, R(x2)) }},
		{"vmovdqu ymm9, [rax+r11]; vpcmpeqb ymm9, ymm9, [rcx+r11]; vpmovmskb r8d, ymm9", "c4217e6f0c18c42135740c19c4417dd7c1", func(a *Assembler) {
			a.EqualLongBytes(R8, x9, Indexed(RAX, R11, 0, 0), Indexed(RCX, R11, 0, 0))
		}},
		{"vzeroupper", "c5f877", (*Assembler).ClearUpperHalves},
	} {
		if got := fmt.Sprintf("%x", assemble(c.emit)); got != c.want {
			t.Errorf("%s is encoded as %s, want %s", c.text, got, c.want)
		}
	}
}

func TestLiteralsFollowTheCodeOnceEach(t *testing.T) {
	code := assemble(func(a *Assembler) {
		a.Load(RBX, a.Literal(7))
		a.OpImm(Cmp, a.Literal(9), 1)
		a.Load(RBX, a.Literal(7))
	})
	const instructions, padded = 22, 24
	want := "mov rbx, qword ptr [rip+0x11]; cmp qword ptr [rip+0x11], 0x1; mov rbx, qword ptr [rip+0x2]"
	if got := decode(t, code[:instructions]); got != want {
		t.Errorf("got %s, want %s", got, want)
	}
	if got := fmt.Sprintf("%x", code[padded:]); got != "07000000000000000900000000000000" {
		t.Errorf("the literals are %s", got)
	}
}
