// Package array has the small helpers of loops that work on flat, reused slices.
package array

import "slices"

// Resize returns s with length n, in new memory if it must. The content is
// unspecified, unless s was zero throughout its capacity.
func Resize[T any](s []T, n int) []T {
	if n <= cap(s) {
		return s[:n]
	}
	return make([]T, n)
}

// Regrow is [Resize] for a slice that grows many times: new memory has room to spare.
func Regrow[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }

// Identity sets each label to its own index, and returns the labels.
func Identity(labels []int32) []int32 {
	for i := range labels {
		labels[i] = int32(i)
	}
	return labels
}

// Sum adds the values from first to last, so it rounds alike on every platform.
func Sum(values []float64) (total float64) {
	for _, x := range values {
		total += x
	}
	return total
}

// Bit is 1 for true and 0 for false. It compiles to code without a branch.
func Bit(b bool) int {
	if b {
		return 1
	}
	return 0
}
