#include "textflag.h"
#include "funcdata.h"
#include "go_asm.h"

// enter has no frame, so the stub that it jumps to sees Go's stack as enter's caller
// left it, with the return address and the argument on top.
//
// func enter(e *engine)
TEXT ·enter(SB), NOSPLIT|NOFRAME, $0-8
	MOVQ e+0(FP), AX
	MOVQ engine_resume(AX), AX
	JMP  AX

// exit starts on that same stack, so it finds the same argument.
//
// func exit(e *engine)
TEXT ·exit(SB), 0, $8-8
	NO_LOCAL_POINTERS
	MOVQ e+0(FP), AX
	MOVQ AX, 0(SP)
	CALL ·serve(SB)
	RET  ·enter(SB) // pops the frame, and jumps to enter

// func exitAddress() uint64
TEXT ·exitAddress(SB), NOSPLIT, $0-8
	LEAQ ·exit(SB), AX
	MOVQ AX, ret+0(FP)
	RET
