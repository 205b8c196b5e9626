package interp

import (
	"math"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

const (
	floatHeader = 1<<heap.LengthShift | value(code.TagFloat)
	boxSize     = 2 * wordSize
)

// loop is the hot loop: fp is the frame, and cp the innermost return address. It
// returns at an instruction that needs assistance, which has then had no effect,
// unless it is a header or a back edge.
//
// It is one function because a call would cost more than most instructions do.
// Code that several instructions share is reached by goto.
func (e *Engine) loop(ip *instr, fp, cp pointer) (*instr, pointer, pointer) {
	m := e.m
	base, mask := m.Base, m.Mask
	// Go aligns a function to 32 bytes only. On amd64 these stores move the dispatch below past the
	// next such boundary, so that it never straddles two cache lines. A test checks its place.
	e.padding.word = 1
	e.padding.byte = 1
	var (
		x, y   value
		f      float64
		callee *instr
	)
	for ; ; ip = ip.next() {
		switch ip.op {
		case opNop:
		case opMove:
			goto move
		case opLoad:
			*at(fp, ip.a) = ip.k
		case opGlobal:
			*at(fp, ip.a) = m.Globals[ip.b]
		case opField:
			goto field
		case opSetField:
			y = *at(fp, ip.b)&mask + value(ip.c)
			goto store
		case opSetPlain:
			*word(base, *at(fp, ip.b)&mask+value(ip.c)) = *at(fp, ip.a)
		case opSetPlainTo:
			*word(base, *at(fp, ip.b)&mask+value(ip.c)) = ip.k
		case opFloatField:
			f = *float(base, *at(fp, ip.b)&mask+value(ip.c))
			goto boxFloat
		case opSetFloat:
			*word(base, *at(fp, ip.b)&mask+value(ip.c)) = *word(base, *at(fp, ip.a)&mask+wordSize)
		case opIsInt:
			*at(fp, ip.a) = *at(fp, ip.b)&1<<1 | 1
		case opTag:
			*at(fp, ip.a) = value(code.Tag(*word(base, *at(fp, ip.b)&mask)))<<1 | 1
		case opLength:
			*at(fp, ip.a) = *word(base, *at(fp, ip.b)&mask)>>(heap.LengthShift-1) | 1

		case opElement:
			x, y = *at(fp, ip.b), *at(fp, ip.c)>>1
			if y >= *word(base, x&mask)>>heap.LengthShift && ip.n == 0 {
				goto leave
			}
			*at(fp, ip.a) = *word(base, (x+y*wordSize)&mask+wordSize)
		case opAnyElement:
			x, y = *at(fp, ip.b), *at(fp, ip.c)>>1
			header := *word(base, x&mask)
			if y >= header>>heap.LengthShift && ip.n == 0 {
				goto leave
			}
			y = (x+y*wordSize)&mask + wordSize
			if code.Tag(header) == code.TagFloats || ip.d != 0 {
				f = *float(base, y)
				goto boxFloat
			}
			*at(fp, ip.a) = *word(base, y)
		case opSetElement:
			x, y = *at(fp, ip.b), *at(fp, ip.c)>>1
			header := *word(base, x&mask)
			if y >= header>>heap.LengthShift && ip.n == 0 {
				goto leave
			}
			y = (x+y*wordSize)&mask + wordSize
			if code.Tag(header) != code.TagFloats && ip.d == 0 {
				goto store
			}
			*word(base, y) = *word(base, *at(fp, ip.a)&mask+wordSize)
		case opByte:
			x, y = *at(fp, ip.b), *at(fp, ip.c)>>1
			if y >= *word(base, x&mask)>>heap.LengthShift && ip.n == 0 {
				goto leave
			}
			*at(fp, ip.a) = value(*byteAt(base, (x+y)&(mask|7)+wordSize))<<1 | 1
		case opSetByte:
			x, y = *at(fp, ip.b), *at(fp, ip.c)>>1
			if y >= *word(base, x&mask)>>heap.LengthShift && ip.n == 0 {
				goto leave
			}
			*byteAt(base, (x+y)&(mask|7)+wordSize) = byte(*at(fp, ip.a) >> 1)

		case opCheckIndex:
			x = *at(fp, ip.b)
			if x >= *at(fp, ip.c) {
				goto leave
			}
			*at(fp, ip.a) = x
		case opNumber:
			y = (*at(fp, ip.b)+*at(fp, ip.c)>>1)&(mask|7) + wordSize
			switch int32(ip.n) {
			case code.FormatInt8:
				x = value(int8(*byteAt(base, y)))
			case code.FormatUint8:
				x = value(*byteAt(base, y))
			case code.FormatInt16:
				x = value(int16(*bits16(base, y)))
			case code.FormatUint16:
				x = value(*bits16(base, y))
			case code.FormatInt:
				x = *word(base, y)
			case code.FormatInt32:
				x = value(int32(*bits32(base, y)))
				goto boxWide
			case code.FormatFloat32:
				f = float64(*single(base, y))
				goto boxFloat
			default:
				x = *word(base, y)
				goto boxWide
			}
			*at(fp, ip.a) = x<<1 | 1
		case opSetNumber:
			x, y = *at(fp, ip.a), (*at(fp, ip.b)+*at(fp, ip.c)>>1)&(mask|7)+wordSize
			switch int32(ip.n) {
			case code.FormatInt8, code.FormatUint8:
				*byteAt(base, y) = byte(x >> 1)
			case code.FormatInt16, code.FormatUint16:
				*bits16(base, y) = uint16(x >> 1)
			case code.FormatInt:
				*word(base, y) = value(int64(x) >> 1)
			case code.FormatInt32:
				*bits32(base, y) = uint32(*word(base, x&mask+wordSize))
			case code.FormatFloat32:
				*single(base, y) = float32(*float(base, x&mask+wordSize))
			default:
				*word(base, y) = *word(base, x&mask+wordSize)
			}

		case opBlock1:
			if x = m.Alloc; x+2*wordSize > m.Limit {
				goto leave
			}
			m.Alloc = x + 2*wordSize
			*word(base, x) = ip.k
			*word(base, x+wordSize) = *at(fp, ip.b)
			*at(fp, ip.a) = x
		case opBlock2:
			if x = m.Alloc; x+3*wordSize > m.Limit {
				goto leave
			}
			m.Alloc = x + 3*wordSize
			*word(base, x) = ip.k
			*word(base, x+wordSize) = *at(fp, ip.b)
			*word(base, x+2*wordSize) = *at(fp, ip.c)
			*at(fp, ip.a) = x
		case opBlock3:
			if x = m.Alloc; x+4*wordSize > m.Limit {
				goto leave
			}
			m.Alloc = x + 4*wordSize
			*word(base, x) = ip.k
			*word(base, x+wordSize) = *at(fp, ip.b)
			*word(base, x+2*wordSize) = *at(fp, ip.c)
			*word(base, x+3*wordSize) = *at(fp, ip.d)
			*at(fp, ip.a) = x
		case opBlock, opClosure, opObject, opNewObject, opCopySelf, opFloats:
			x = m.Alloc
			if y = x + (ip.k>>heap.LengthShift+1)*wordSize; y > m.Limit {
				goto leave
			}
			m.Alloc = y
			*word(base, x) = ip.k
			*word(base, x+wordSize) = value(ip.d)<<1 | 1
			if code.Tag(ip.k) == code.TagObject {
				*word(base, x+2*wordSize) = m.NextIdentity
				m.NextIdentity += 2
			}
			to := y - value(ip.n)*wordSize
			switch ip.op {
			case opNewObject:
				for ; to < y; to += wordSize {
					*word(base, to) = heap.Unit
				}
			case opCopySelf:
				for from := *at(fp, ip.b)&mask - x; to < y; to += wordSize {
					*word(base, to) = *word(base, from+to)
				}
			case opFloats:
				for slot := ip.b; to < y; to, slot = to+wordSize, slot-wordSize {
					*word(base, to) = *word(base, *at(fp, slot)&mask+wordSize)
				}
			default:
				for slot := ip.b; to < y; to, slot = to+wordSize, slot-wordSize {
					*word(base, to) = *at(fp, slot)
				}
			}
			*at(fp, ip.a) = x

		case opAdd:
			*at(fp, ip.a) = *at(fp, ip.b) + *at(fp, ip.c) - 1
		case opAddK:
			*at(fp, ip.a) = *at(fp, ip.b) + ip.k
		case opSub:
			*at(fp, ip.a) = *at(fp, ip.b) - *at(fp, ip.c) + 1
		case opSubFromK:
			*at(fp, ip.a) = ip.k - *at(fp, ip.b)
		case opMul:
			*at(fp, ip.a) = (*at(fp, ip.b)-1)*(*at(fp, ip.c)>>1) + 1
		case opMulK:
			*at(fp, ip.a) = (*at(fp, ip.b)-1)*ip.k + 1
		case opDiv, opDivK:
			if y = ip.k; ip.op == opDiv {
				y = value(int64(*at(fp, ip.c)) >> 1)
			}
			if y == 0 {
				goto leave
			}
			*at(fp, ip.a) = value(int64(*at(fp, ip.b))>>1/int64(y))<<1 | 1
		case opMod, opModK:
			if y = ip.k; ip.op == opMod {
				y = value(int64(*at(fp, ip.c)) >> 1)
			}
			if y == 0 {
				goto leave
			}
			*at(fp, ip.a) = value(int64(*at(fp, ip.b))>>1%int64(y))<<1 | 1
		case opAnd:
			*at(fp, ip.a) = *at(fp, ip.b) & *at(fp, ip.c)
		case opAndK:
			*at(fp, ip.a) = *at(fp, ip.b) & ip.k
		case opOr:
			*at(fp, ip.a) = *at(fp, ip.b) | *at(fp, ip.c)
		case opXor:
			*at(fp, ip.a) = *at(fp, ip.b) ^ *at(fp, ip.c) | 1
		case opShiftLeft:
			*at(fp, ip.a) = (*at(fp, ip.b)-1)<<(*at(fp, ip.c)>>1&63) + 1
		case opShiftLeftK:
			*at(fp, ip.a) = (*at(fp, ip.b)-1)<<(ip.k&63) + 1
		case opShiftRight:
			*at(fp, ip.a) = value(int64(*at(fp, ip.b))>>(*at(fp, ip.c)>>1&63)) | 1
		case opShiftRightK:
			*at(fp, ip.a) = value(int64(*at(fp, ip.b))>>(ip.k&63)) | 1
		case opShiftLogical:
			*at(fp, ip.a) = *at(fp, ip.b)>>(*at(fp, ip.c)>>1&63) | 1
		case opShiftLogicalK:
			*at(fp, ip.a) = *at(fp, ip.b)>>(ip.k&63) | 1

		case opFloatAdd:
			f = *float(base, *at(fp, ip.b)&mask+wordSize) + *float(base, *at(fp, ip.c)&mask+wordSize)
			goto boxFloat
		case opFloatSub:
			f = *float(base, *at(fp, ip.b)&mask+wordSize) - *float(base, *at(fp, ip.c)&mask+wordSize)
			goto boxFloat
		case opFloatMul:
			f = *float(base, *at(fp, ip.b)&mask+wordSize) * *float(base, *at(fp, ip.c)&mask+wordSize)
			goto boxFloat
		case opFloatDiv:
			f = *float(base, *at(fp, ip.b)&mask+wordSize) / *float(base, *at(fp, ip.c)&mask+wordSize)
			goto boxFloat
		case opFloatNegate:
			f = -*float(base, *at(fp, ip.b)&mask+wordSize)
			goto boxFloat
		case opFloatAbs:
			f = math.Float64frombits(uint64(*word(base, *at(fp, ip.b)&mask+wordSize) << 1 >> 1))
			goto boxFloat
		case opFloatSqrt:
			f = math.Sqrt(*float(base, *at(fp, ip.b)&mask+wordSize))
			goto boxFloat
		case opFloatOfInt:
			f = float64(int64(*at(fp, ip.b)) >> 1)
			goto boxFloat
		case opIntOfFloat:
			x = 0
			if f = *float(base, *at(fp, ip.b)&mask+wordSize); f > -(1<<63) && f < 1<<63 {
				x = value(int64(f))
			}
			*at(fp, ip.a) = x<<1 | 1

		case opWide:
			x, y = *word(base, *at(fp, ip.b)&mask+wordSize), *at(fp, ip.c)
			if int32(ip.n) < code.WideShiftLeft {
				y = *word(base, y&mask+wordSize)
			} else {
				y = y >> 1 & value(63-ip.d)
			}
			switch int32(ip.n) {
			case code.WideAdd:
				x += y
			case code.WideSub:
				x -= y
			case code.WideMul:
				x *= y
			case code.WideAnd:
				x &= y
			case code.WideOr:
				x |= y
			case code.WideXor:
				x ^= y
			case code.WideShiftLeft:
				x <<= y & 63
			case code.WideShiftRight:
				x = value(int64(x) >> (y & 63))
			case code.WideShiftRightLogical:
				x = x << (ip.d & 63) >> (ip.d & 63) >> (y & 63)
			}
			goto boxWide
		case opWideOfInt:
			x = value(int64(*at(fp, ip.b)) >> 1)
			goto boxWide
		case opWideConvert:
			x = *word(base, *at(fp, ip.b)&mask+wordSize)
			goto boxWide
		case opIntOfWide:
			*at(fp, ip.a) = *word(base, *at(fp, ip.b)&mask+wordSize)<<1 | 1

		case opOrderAny:
			if *at(fp, ip.b)&*at(fp, ip.c)&1 == 0 {
				goto leave
			}
			fallthrough
		case opOrderInts:
			x, y = *at(fp, ip.b), *at(fp, ip.c)
			goto order
		case opOrderWides:
			x, y = *word(base, *at(fp, ip.b)&mask+wordSize), *word(base, *at(fp, ip.c)&mask+wordSize)
			goto order
		case opOrderFloats:
			f = *float(base, *at(fp, ip.b)&mask+wordSize)
			switch g := *float(base, *at(fp, ip.c)&mask+wordSize); {
			case f < g:
				x = ip.k >> whenLess
			case f == g:
				x = ip.k >> whenEqual
			case f > g:
				x = ip.k >> whenGreater
			default:
				goto leave
			}
			*at(fp, ip.a) = value(int8(x))
		case opEqualStrings:
			x, y = *at(fp, ip.b)&mask, *at(fp, ip.c)&mask
			length := *word(base, x) >> heap.LengthShift
			if length > shortString {
				goto leave
			}
			// Headers are compared too, and the rest of a last word is zero.
			for end := x + length + wordSize; *word(base, x) == *word(base, y); y += wordSize {
				if x += wordSize; x >= end {
					*at(fp, ip.a) = value(int8(ip.k >> whenEqual))
					goto done
				}
			}
			*at(fp, ip.a) = value(int8(ip.k >> whenLess))

		case opJump:
			ip = ip.jump(ip.a)
		case opIfEqual:
			if *at(fp, ip.b) == *at(fp, ip.c) {
				ip = ip.jump(ip.a)
			}
		case opIfNotEqual:
			if *at(fp, ip.b) != *at(fp, ip.c) {
				ip = ip.jump(ip.a)
			}
		case opIfLess:
			if int64(*at(fp, ip.b)) < int64(*at(fp, ip.c)) {
				ip = ip.jump(ip.a)
			}
		case opIfLessEqual:
			if int64(*at(fp, ip.b)) <= int64(*at(fp, ip.c)) {
				ip = ip.jump(ip.a)
			}
		case opIfEqualK:
			goto ifEqualK
		case opIfNotEqualK:
			if *at(fp, ip.b) != ip.k {
				ip = ip.jump(ip.a)
			}
		case opIfLessK:
			if int64(*at(fp, ip.b)) < int64(ip.k) {
				ip = ip.jump(ip.a)
			}
		case opIfGreaterK:
			if int64(*at(fp, ip.b)) > int64(ip.k) {
				ip = ip.jump(ip.a)
			}
		case opIfInt:
			if *at(fp, ip.b)&1 != 0 {
				ip = ip.jump(ip.a)
			}
		case opIfBlock:
			if *at(fp, ip.b)&1 == 0 {
				ip = ip.jump(ip.a)
			}
		case opIfFloatLess:
			if *float(base, *at(fp, ip.b)&mask+wordSize) < *float(base, *at(fp, ip.c)&mask+wordSize) == (ip.n != 0) {
				ip = ip.jump(ip.a)
			}
		case opIfFloatLessEqual:
			if *float(base, *at(fp, ip.b)&mask+wordSize) <= *float(base, *at(fp, ip.c)&mask+wordSize) == (ip.n != 0) {
				ip = ip.jump(ip.a)
			}
		case opSwitch:
			if x, y = *at(fp, ip.b), 0; x&1 == 0 {
				if x = value(code.Tag(*word(base, x&mask))); x < value(ip.d) {
					y = x + value(ip.c) + 1
				}
			} else if x = value(int64(x)>>1 - int64(ip.a)); x < value(ip.c) {
				y = x + 1
			}
			ip = ip.jump(tableEntry(&ip.k, y))
		case opFor:
			if x = *at(fp, ip.b); x == *at(fp, ip.c) {
				continue
			}
			*at(fp, ip.b) = x + ip.k
			goto loop
		case opLoop:
			goto loop

		case opCallKnown:
			goto callKnown
		case opTailKnown:
			goto tailKnown
		case opCall:
			goto call
		case opSend:
			goto send
		case opReturn:
			goto returnSlot
		case opReturnK:
			x = ip.k
			goto pop

		case opFieldFieldField:
			*at(fp, ip.a) = *word(base, *at(fp, ip.b)&mask+value(ip.c))
			ip = ip.next()
			goto fieldField
		case opFieldField:
			goto fieldField
		case opIfEqualKFieldField:
			if *at(fp, ip.b) == ip.k {
				ip = ip.jump(ip.a)
				continue
			}
			ip = ip.next()
			goto fieldField
		case opIfEqualKField:
			if *at(fp, ip.b) == ip.k {
				ip = ip.jump(ip.a)
				continue
			}
			ip = ip.next()
			goto field
		case opFieldMove:
			*at(fp, ip.a) = *word(base, *at(fp, ip.b)&mask+value(ip.c))
			ip = ip.next()
			goto move
		case opFieldIfEqualK:
			*at(fp, ip.a) = *word(base, *at(fp, ip.b)&mask+value(ip.c))
			ip = ip.next()
			goto ifEqualK
		case opFieldSend:
			*at(fp, ip.a) = *word(base, *at(fp, ip.b)&mask+value(ip.c))
			ip = ip.next()
			goto send
		case opFieldReturn:
			*at(fp, ip.a) = *word(base, *at(fp, ip.b)&mask+value(ip.c))
			ip = ip.next()
			goto returnSlot
		case opFieldMoveMove:
			*at(fp, ip.a) = *word(base, *at(fp, ip.b)&mask+value(ip.c))
			ip = ip.next()
			goto moveMove
		case opMoveMoveMove:
			*at(fp, ip.a) = *at(fp, ip.b)
			ip = ip.next()
			goto moveMove
		case opMoveMove:
			goto moveMove
		case opMoveCall:
			*at(fp, ip.a) = *at(fp, ip.b)
			ip = ip.next()
			goto call
		case opMoveSend:
			*at(fp, ip.a) = *at(fp, ip.b)
			ip = ip.next()
			goto send
		case opMoveMoveCallKnown:
			*at(fp, ip.a) = *at(fp, ip.b)
			ip = ip.next()
			fallthrough
		case opMoveCallKnown:
			*at(fp, ip.a) = *at(fp, ip.b)
			ip = ip.next()
			goto callKnown
		case opMoveMoveTailKnown:
			*at(fp, ip.a) = *at(fp, ip.b)
			ip = ip.next()
			fallthrough
		case opMoveTailKnown:
			*at(fp, ip.a) = *at(fp, ip.b)
			ip = ip.next()
			goto tailKnown
		case opAddKCallKnown:
			*at(fp, ip.a) = *at(fp, ip.b) + ip.k
			ip = ip.next()
			goto callKnown
		case opAddKLoop:
			*at(fp, ip.a) = *at(fp, ip.b) + ip.k
			ip = ip.next()
			goto loop
		case opAddReturn:
			*at(fp, ip.a) = *at(fp, ip.b) + *at(fp, ip.c) - 1
			ip = ip.next()
			goto returnSlot
		case opLookout:
			m.Slack -= int64(ip.b)
			if m.Slack < 0 {
				goto leave
			}
		case opFarJump:
			if ip.n != 0 && *at(fp, ip.b) != heap.False {
				goto leave
			}
			ip = instrAt(&ip.k)
		default:
			goto leave
		}
	done:
		continue

	moveMove:
		*at(fp, ip.a) = *at(fp, ip.b)
		ip = ip.next()
	move:
		*at(fp, ip.a) = *at(fp, ip.b)
		continue

	fieldField:
		*at(fp, ip.a) = *word(base, *at(fp, ip.b)&mask+value(ip.c))
		ip = ip.next()
	field:
		*at(fp, ip.a) = *word(base, *at(fp, ip.b)&mask+value(ip.c))
		continue

	ifEqualK:
		if *at(fp, ip.b) == ip.k {
			ip = ip.jump(ip.a)
		}
		continue

	loop:
		if m.Fuel--; m.Fuel < e.fuelFloor || m.SampleDue.Load() != 0 {
			goto leave
		}
		ip = ip.jump(ip.a)
		continue

	tailKnown:
		if callee = instrAt(&ip.k); callee == nil || m.SampleDue.Load() != 0 {
			goto leave
		}
		goto enter
	callKnown:
		if callee = instrAt(&ip.k); callee == nil || m.SampleDue.Load() != 0 {
			goto leave
		}
		goto push
	send:
		x = *at(fp, ip.b)
		*at(fp, ip.c) = x
		y = value(m.Tables.Rows[uint64(*word(base, x&mask+wordSize)>>1+ip.k/dispatch.BucketSize)&m.Tables.RowMask])
		if callee = e.entries[m.Tables.Buckets[y+ip.k%dispatch.BucketSize]]; callee.d != ip.d {
			goto leave
		}
		goto exact
	call:
		x = *at(fp, ip.b)
		*at(fp, ip.c) = x
		if callee = e.entries[uint64(*word(base, x&mask+wordSize)>>1)&e.entryMask]; callee.d != ip.d {
			goto inexact
		}
	exact:
		if m.SampleDue.Load() != 0 {
			goto leave
		}
		if ip.n != 0 {
			goto enter
		}
	push:
		cp = advance(cp, -wordSize)
		*at(cp, 0) = ip.address()
		fp = advance(fp, ip.a)
	enter:
		ip = callee
		if m.Fuel--; m.Fuel < e.fuelFloor || overlaps(fp, ip.a, cp) {
			goto leave
		}
		continue

	inexact: // a call of the closure x, which takes more or fewer arguments than it is given
		if uint32(callee.d|ip.d) >= smallArity || m.SampleDue.Load() != 0 {
			goto leave
		}
		if y = e.inexact[callee.d&(smallArity-1)][ip.d&(smallArity-1)]; y == 0 {
			goto leave
		}
		if callee.d < ip.d {
			if ip.n == 0 {
				cp = advance(cp, -wordSize)
				*at(cp, 0) = ip.address()
				fp = advance(fp, ip.a)
			}
			cp = advance(cp, -wordSize)
			*at(cp, 0) = y
			fp = advance(fp, instrAt(at(cp, 0)).a)
			goto enter
		}
		if x = m.Alloc; x+value(ip.d+3)*wordSize > m.Limit {
			goto leave
		}
		m.Alloc = x + value(ip.d+3)*wordSize
		*word(base, x) = value(ip.d+2)<<heap.LengthShift | value(code.TagClosure)
		*word(base, x+wordSize) = y
		for to, slot := x+2*wordSize, ip.c; slot >= ip.a; to, slot = to+wordSize, slot-wordSize {
			*word(base, to) = *at(fp, slot)
		}
		if ip.n != 0 {
			goto leaveFrame
		}
		*at(fp, ip.a) = x
		continue

	returnSlot:
		x = *at(fp, ip.b)
	pop: // return x
		if m.SampleDue.Load() != 0 {
			goto leave
		}
	leaveFrame:
		*at(fp, 0) = x
		ip = instrAt(at(cp, 0))
		cp = advance(cp, wordSize)
		fp = advance(fp, -ip.a)
		continue

	store: // A at the heap's offset y
		x = *at(fp, ip.a)
		*word(base, y) = x
		if x&1 == 0 && y < m.Young && x >= m.Young {
			*ringEntry(m.Remembered, m.RememberedCount&m.RememberedMask) = y
			m.RememberedCount++
		}
		continue

	order: // x and y
		switch {
		case int64(x) < int64(y):
			x = ip.k >> whenLess
		case x == y:
			x = ip.k >> whenEqual
		default:
			x = ip.k >> whenGreater
		}
		*at(fp, ip.a) = value(int8(x))
		continue

	boxWide: // x
		if y = m.Alloc; y+boxSize > m.Limit {
			goto leave
		}
		if ip.d != 0 {
			x = value(int32(x))
		}
		m.Alloc = y + boxSize
		*word(base, y) = ip.k
		*word(base, y+wordSize) = x
		*at(fp, ip.a) = y
		continue

	boxFloat: // f
		if y = m.Alloc; y+boxSize > m.Limit {
			goto leave
		}
		m.Alloc = y + boxSize
		*word(base, y) = floatHeader
		*float(base, y+wordSize) = f
		*at(fp, ip.a) = y
	}
leave:
	return ip, fp, cp
}

// shortString is the length up to which strings are compared in the hot loop. It
// is far less than the slack after the heap.
const shortString = 256
