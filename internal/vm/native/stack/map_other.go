//go:build !linux

package stack

// This file keeps large stacks on Go's heap too, where the system's own calls are not used.

import "github.com/omlvm/omlvm/internal/vm/heap"

func mapWords(count int) []heap.Value { return make([]heap.Value, count) }

func unmapWords([]heap.Value) {}

func discard([]heap.Value) {}
