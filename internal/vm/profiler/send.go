package profiler

import (
	"github.com/google/pprof/profile"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

type sendProfile = tally[sendKey, sendTotal]

// A sendInstruction is one place that sends, whichever class has inherited its method.
type sendInstruction struct {
	function *code.Function
	pc       int32
}

type sendKey struct {
	send  sendInstruction
	class heap.Value // field 0 of the receiver
}

type sendTotal struct {
	count    int64
	instance *dispatch.Instance // one instance of the sending function
}

// CountSend counts one send.
func (p *Profiler) CountSend(at machine.Frame, receiver heap.Value) {
	send := sendInstruction{at.Instance.Function, at.PC}
	total := p.sends.at(sendKey{send, p.machine.Field(receiver, 0)})
	total.count++
	total.instance = at.Instance
}

// Sends returns the profile of the sends so far. A sample is labelled with its
// method, its receiver's class, and the number of classes that its instruction has seen.
func (p *Profiler) Sends() *profile.Profile {
	sends := &profile.ValueType{Type: "sends", Unit: "count"}
	w := p.newPprofWriter(sends, 1, sends)
	classes := map[sendInstruction]int64{}
	for _, key := range p.sends.keys {
		classes[key.send]++
	}
	for _, key := range p.sends.keys {
		total := p.sends.at(key)
		method := p.methodAt(key.send)
		if method == code.InitializerName {
			continue
		}
		frames := []machine.Frame{{Instance: total.instance, PC: key.send.pc}}
		sample := w.add("", &stack{frames: frames}, total.count)
		sample.Label = map[string][]string{"method": {method}, "class": {className(p.machine.Tables.Class(key.class))}}
		sample.NumLabel = map[string][]int64{"classes": {classes[key.send]}}
	}
	return w.profile
}

func (p *Profiler) methodAt(send sendInstruction) string {
	program := p.machine.Program
	switch in := send.function.Code[send.pc]; in.Op {
	case code.SelfSend, code.TailSelfSend:
		return program.Classes[send.function.Class].Methods[in.A].Name
	case code.SuperSend, code.TailSuperSend:
		class := program.Classes[send.function.Class]
		return class.Methods[class.Supers[in.A].Method].Name
	default:
		return program.Labels[in.A]
	}
}

func className(class *dispatch.Class) string {
	switch {
	case class == nil:
		return "<not an object>"
	case class.Name == "":
		return "<immediate object>"
	}
	return class.Name
}
