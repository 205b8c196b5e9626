package confinement

import (
	"os"
	"strings"
	"testing"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/prim"
)

func calling(primitive string, operands ...operand) probe {
	p := single(ins(code.Primitive), operands...)
	p.primitive = primitive
	return p
}

// primitiveNames reads the list that package prim's own tests keep complete.
func primitiveNames(t *testing.T) (names []string) {
	released, err := os.ReadFile("../prim/testdata/released.txt")
	if err != nil {
		t.Fatal(err)
	}
	for line := range strings.Lines(string(released)) {
		if words := strings.Fields(line); words[0] == "primitive" {
			names = append(names, words[1])
		}
	}
	return names
}

func primitiveProbes(t *testing.T) (probes []probe) {
	n := number
	unit, x, s := n(0), float(2.5), text("a string of some length")
	pointers, flat, long := block(text("a"), text("b"), text("c")), floats(1.5, 2.5, 3.5), wide(code.TagInt64, 77)
	// The descriptor, the buffer, the next and the last place in it, the offset, and whether it buffers.
	channel := block(n(1), text("held, and room for more"), n(0), n(4), n(0), n(1))
	unbuffered := block(n(1), text(""), n(0), n(0), n(0), n(0))
	each := func(names string, operands ...operand) {
		for name := range strings.FieldsSeq(names) {
			probes = append(probes, calling(name, operands...))
		}
	}

	each("bytes_create array_create_float int_to_string int16_swap_bytes backtrace_callstack backtrace_record sys_exit", n(3))
	each("bytes_sub bytes_md5", s, n(2), n(10))
	each("bytes_blake2b", s, n(2), n(10), n(32))
	each("bytes_concat sys_rename", s, text("another"))
	each("bytes_join", text(", "), list(s, text("last")))
	each("bytes_blit", s, n(2), text("the target of the copy"), n(1), n(12))
	each("bytes_blit", s, n(2), text("target"), n(1), n(3))
	each("bytes_fill", s, n(2), n(10), n('!'))
	each("bytes_index", s, n(2), n(10), n('g'))
	each("bytes_escape", text("two\nlines"), n('"'))
	each("bytes_escape", s, n('"'))

	each("array_make", n(3), s)
	each("array_make", n(3), x)
	each("array_sub", pointers, n(1), n(2))
	each("array_sub", flat, n(1), n(2))
	each("array_concat", list(pointers, block(s)))
	each("array_blit", pointers, n(1), block(unit, unit), n(0), n(2))
	each("array_fill", pointers, n(1), n(2), s)
	each("array_fill", flat, n(1), n(2), x)

	each("file_open", s, n(1), n(0))
	each("channel_close channel_flush channel_refill channel_length channel_is_buffered", channel)
	each("channel_write", channel, s, n(2), n(5))
	each("channel_write", unbuffered, s, n(2), n(5))
	each("channel_write_char channel_seek", channel, n('c'))
	each("channel_set_buffered", channel, n(0))

	format := text("%5d and %s%.2f%Ld")
	each("format_span", format, n(0), n(1))
	each("format_render", format, n(0), n(17), list(n(1), s, x, long))
	each("format_directive", format, n(8))
	each("format_signature", format)
	each("integer_format", text("%x"), long)

	each("int_of_string int32_of_string int64_of_string nativeint_of_string float_of_string", text("12345"))
	each("float_to_string int32_of_float int64_of_float nativeint_of_float int32_bits_of_float int64_bits_of_float", x)
	each("wide_to_float int32_float_of_bits int64_float_of_bits int32_swap_bytes int64_swap_bytes", long)
	each("float_classify", float(0))
	each("float_signbit float_frexp float_modf", float(-2.5))
	each("float_copysign", x, float(-1))
	each("float_fma", x, x, x)
	each("float_ldexp", x, n(3))

	each("sys_getenv sys_is_directory sys_remove sys_rmdir sys_chdir sys_readdir sys_command", s)
	each("unix_call", text("write"), block(n(1), n(2)), pointers, s, n(2), n(10))
	each("unix_exit", n(3))
	each("sys_mkdir", s, n(0))
	each("sys_argv sys_executable_name sys_is_windows sys_time sys_wall_time sys_random sys_getcwd channel_flush_all", unit)
	each("gc_minor gc_major gc_totals backtrace_recording backtrace_last backtrace_locate backtrace_locate_span", unit)
	each("gc_minor_free gc_finalise_release ephemeron_vacant signal_blocked signal_pending signal_poll", unit)
	each("ephemeron_create signal_number signal_raise timer_left", n(2))
	each("gc_finalise gc_finalise_last", closure(identity), pointers)
	each("backtrace_restore", block(n(0)))
	each("signal_listen", closure(identity))
	callGo := calling(code.CallGo, n(0), pointers)
	callGo.mayFault = true
	probes = append(probes, callGo)
	each("fiber_new", unit)
	each("fiber_preempt", closure(identity), n(1<<40))
	each("threads_register", block(n(0), n(0), pointers, pointers, n(2), closure(identity)))
	each("threads_check_stack", unit)
	each("threads_take_finaliser", unit)
	each("threads_deadlock", s)
	each("fiber_callstack", pointers, n(3))
	each("signal_set_action", n(2), n(1))
	each("signal_block signal_suspend", list(n(2), n(3)))
	each("timer_start", n(1), n(2), n(3))
	each("exception_set_printer", closure(identity))
	each("channel_on_return", closure(identity))

	message := text("\x84\x95\xa6\xbe\x00\x00\x00\x05\x00\x00\x00\x02unused..\xa0\x21a\x04\x01")
	each("marshal_write", n(4), block(s, x, flat, long, pointers), list(n(2)))
	each("marshal_size", message, n(0))
	each("marshal_read", message, n(0), n(25), s)

	// Saves the position, takes a character of set 0, and accepts.
	instructions := block(n(9), n(4), n(2), n(0), n(2), n(8), n(0), n(0), n(0), n(0), n(0), n(0))
	each("regexp_run", block(instructions, text(strings.Repeat("\x80", 32)), n(0), n(3)), n(2), s, n(1))

	each("value_hash", n(10), n(100), n(0), block(s, list(n(1), n(2))))
	each("value_hash", n(10), n(100), n(0), block(x, flat, long, object(plainWord)))
	each("value_hash", n(10), n(100), n(0), s)
	each("obj_tag", tagged(code.TagLazy, unit))
	each("obj_tag obj_dup obj_reachable_words", pointers)
	each("obj_set_tag", pointers, n(3))
	each("obj_set_tag", tagged(code.TagLazy, unit), n(int64(code.TagForward)))
	each("obj_raw_field", flat, n(1))
	each("obj_set_raw_field", flat, n(1), long)
	each("obj_new_block", n(3), n(2))
	each("obj_constructor", block(tagged(code.TagExtension, s, n(5)), unit))

	for _, name := range primitiveNames(t) {
		if primitive, _ := prim.Lookup(name); primitive.Math != nil {
			each(name, []operand{float(0.75), x}[:primitive.Arity]...)
		}
	}
	return probes
}

// farProbes give a block the greatest length, so that only a mask holds back a position.
func farProbes() []probe {
	const checked = 0
	s := boundless(code.TagString, text("8 bytes!"))
	first, second := word(elementIndex, 0), word(byteIndex, 1)
	probes := []probe{
		single(ins(code.StringGet, checked), s, second),
		single(ins(code.StringSet, checked), s, second, number('!')),
		calling("bytes_sub", s, second, number(3)).lying(),
		calling("bytes_blit", s, second, text("target"), number(0), number(3)).lying(),
		calling("bytes_blit", text("source"), number(0), s, second, number(3)).lying(),
		calling("array_sub", boundless(0, block(number(5))), first, number(1)).lying(),
	}
	for _, a := range arrays() {
		probes = append(probes,
			single(ins(code.ArrayGet, a.kind, checked), boundless(a.tag, a.value), first),
			single(ins(code.ArraySet, a.kind, checked), boundless(a.tag, a.value), first, a.newValue))
	}
	return probes
}
