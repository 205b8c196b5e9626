package main

import (
	"errors"
	"math"
	"strconv"
	"strings"
	"time"
)

// A size is a flag's number of bytes.
type size int64

// sizeUnits are the powers of 1024, from the first.
const sizeUnits = "KMGT"

// Set reads a number with an optional unit: 64M, 64MB, 64MiB and 64m are the same.
func (s *size) Set(text string) error {
	number, scale := strings.TrimSuffix(strings.TrimSuffix(strings.ToUpper(text), "IB"), "B"), 1.0
	for i, unit := range sizeUnits {
		if rest, found := strings.CutSuffix(number, string(unit)); found {
			number, scale = rest, math.Pow(1024, float64(i+1))
			break
		}
	}
	n, err := strconv.ParseFloat(number, 64)
	if n *= scale; err != nil || !(n >= 1 && n < math.MaxInt64) {
		return errors.New("a size is a positive number of bytes, or of K, M or G")
	}
	*s = size(n)
	return nil
}

func (s size) String() string {
	unit := ""
	for i := 0; i < len(sizeUnits) && s != 0 && s%1024 == 0; i++ {
		s, unit = s/1024, sizeUnits[i:i+1]
	}
	return strconv.FormatInt(int64(s), 10) + unit
}

// positive returns the setter of a flag for which zero would mean no limit.
func positive[N ~int | ~int64](n *N, parse func(string) (int64, error)) func(string) error {
	return func(text string) error {
		value, err := parse(text)
		if *n = N(value); err == nil && *n <= 0 {
			err = errors.New("it must be positive")
		}
		return err
	}
}

// parseCount also reads 1_000_000 and 1e6.
func parseCount(text string) (int64, error) {
	if n, err := strconv.ParseInt(strings.ReplaceAll(text, "_", ""), 10, 64); err == nil {
		return n, nil
	}
	x, err := strconv.ParseFloat(text, 64)
	if err != nil || x != math.Trunc(x) || math.Abs(x) >= math.MaxInt64 {
		return 0, errors.New("it must be a whole number")
	}
	return int64(x), nil
}

func parseDuration(text string) (int64, error) {
	d, err := time.ParseDuration(text)
	if err != nil {
		return 0, errors.New("a duration is a number and a unit, such as 500ms, 2s or 1m")
	}
	return int64(d), nil
}
