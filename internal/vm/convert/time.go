package convert

// This file converts times and durations. A float counts seconds, as in Unix, and an integer
// nanoseconds, as in Go. A time is counted from the start of 1970, and comes back in UTC.

import (
	"fmt"
	"math"
	"reflect"
	"time"

	"github.com/omlvm/omlvm/internal/code"
	"github.com/omlvm/omlvm/internal/vm/heap"
)

func isTime(t reflect.Type) bool { return t == reflect.TypeFor[time.Time]() }

func matchTime(_ *Converter, codec *Codec, _ int) (custom, error) {
	switch kind := codec.mlType.kind; {
	case isTime(codec.goType) && kind == code.FloatType:
		return secondsForm{}, nil
	case isTime(codec.goType) && (kind == code.IntType || kind == code.Int64Type):
		return nanosecondsForm{}, nil
	case codec.goType == reflect.TypeFor[time.Duration]() && kind == code.FloatType:
		return durationForm{}, nil
	}
	return nil, nil
}

// secondsForm is a time.Time for a float.
type secondsForm struct{}

func (secondsForm) encode(c *Converter, _ *Codec, x reflect.Value, _ int) (heap.Value, error) {
	t, _ := reflect.TypeAssert[time.Time](x)
	return c.Machine.NewFloat(float64(t.Unix()) + float64(t.Nanosecond())/float64(time.Second)), nil
}

func (secondsForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, _ int) error {
	const farthest = 1 << 62 // beyond which the seconds of a time.Time may overflow
	seconds, err := c.float(codec.mlType, v)
	if err != nil {
		return err
	}
	if math.IsNaN(seconds) || math.Abs(seconds) > farthest {
		return fmt.Errorf("%g does not fit the Go type %v", seconds, codec.goType)
	}
	// A float holds the times of these centuries to the microsecond, and the rest is noise.
	whole, fraction := math.Modf(seconds)
	microseconds := math.Round(fraction * float64(time.Second/time.Microsecond))
	to.Set(reflect.ValueOf(time.Unix(int64(whole), int64(microseconds)*int64(time.Microsecond)).UTC()))
	return nil
}

// nanosecondsForm is a time.Time for an int or an int64.
type nanosecondsForm struct{}

func (nanosecondsForm) encode(c *Converter, codec *Codec, x reflect.Value, _ int) (heap.Value, error) {
	t, _ := reflect.TypeAssert[time.Time](x)
	v, err := c.encodeScalar(codec.mlType, reflect.ValueOf(t.UnixNano()))
	if err != nil || !time.Unix(0, t.UnixNano()).Equal(t) {
		return heap.Unit, fmt.Errorf("%v, in nanoseconds, does not fit the ML type %v", t, codec.mlType)
	}
	return v, nil
}

func (nanosecondsForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, _ int) error {
	var nanoseconds int64
	if err := c.decodeScalar(codec.mlType, v, reflect.ValueOf(&nanoseconds).Elem()); err != nil {
		return err
	}
	to.Set(reflect.ValueOf(time.Unix(0, nanoseconds).UTC()))
	return nil
}

// durationForm is a time.Duration for a float. For an integer it is like any other int64.
type durationForm struct{}

func (durationForm) encode(c *Converter, _ *Codec, x reflect.Value, _ int) (heap.Value, error) {
	return c.Machine.NewFloat(time.Duration(x.Int()).Seconds()), nil
}

func (durationForm) decode(c *Converter, codec *Codec, v heap.Value, to reflect.Value, _ int) error {
	seconds, err := c.float(codec.mlType, v)
	if err != nil {
		return err
	}
	nanoseconds := math.Round(seconds * float64(time.Second))
	if math.IsNaN(seconds) || math.Abs(nanoseconds) >= 1<<63 {
		return fmt.Errorf("%g does not fit the Go type %v", seconds, codec.goType)
	}
	to.SetInt(int64(nanoseconds))
	return nil
}
