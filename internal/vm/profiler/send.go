package profiler

import (
	"github.com/google/pprof/profile"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/dispatch"
	"github.com/omlvm/omlvm/internal/vm/heap"
	"github.com/omlvm/omlvm/internal/vm/machine"
)

type sendProfile = tally[sendKey, sendTotal]

// A site is a send instruction, whichever class has inherited its method.
type site struct {
	function *code.Function
	pc       int32
}

type sendKey struct {
	site
	class heap.Value // field 0 of the receiver
}

type sendTotal struct {
	count    int64
	instance *dispatch.Instance // one of the site's function
}

// CountSend counts one send.
func (p *Profiler) CountSend(at machine.Frame, receiver heap.Value) {
	total := p.sends.at(sendKey{site{at.Instance.Function, at.PC}, p.machine.Field(receiver, 0)})
	total.count++
	total.instance = at.Instance
}

// Sends returns the profile of the sends so far. A sample is labelled with its
// method, its receiver's class, and the number of classes that its site has seen.
func (p *Profiler) Sends() *profile.Profile {
	sends := &profile.ValueType{Type: "sends", Unit: "count"}
	b := p.newBuilder(sends, 1, sends)
	classes := map[site]int64{}
	for _, key := range p.sends.keys {
		classes[key.site]++
	}
	for _, key := range p.sends.keys {
		total, method := p.sends.at(key), p.methodAt(key.site)
		if method == code.InitializerName {
			continue
		}
		frames := []machine.Frame{{Instance: total.instance, PC: key.pc}}
		sample := b.add("", &stack{frames: frames}, total.count)
		sample.Label = map[string][]string{"method": {method}, "class": {className(p.machine.Tables.Class(key.class))}}
		sample.NumLabel = map[string][]int64{"classes": {classes[key.site]}}
	}
	return b.profile
}

func (p *Profiler) methodAt(s site) string {
	program := p.machine.Program
	switch in := s.function.Code[s.pc]; in.Op {
	case code.SelfSend, code.TailSelfSend:
		return program.Classes[s.function.Class].Methods[in.A].Name
	case code.SuperSend, code.TailSuperSend:
		class := program.Classes[s.function.Class]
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
