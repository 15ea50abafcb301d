package graph

import "unsafe"

// hugePage is the size of a huge page on the usual processors.
const hugePage = 2 << 20

// makeLarge is make for an array that may take many megabytes. It asks for huge
// pages, as NumPy does: with small ones, half the time of building a large graph
// can go to the faults on touching each page for the first time.
func makeLarge[T any](length, capacity int) []T {
	s := make([]T, length, capacity)
	var element T
	if size := capacity * int(unsafe.Sizeof(element)); size >= 2*hugePage {
		adviseHugePages(unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), size))
	}
	return s
}

// growLarge returns s with room for n more elements. It at least doubles an array that is too small.
func growLarge[T any](s []T, n int) []T {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(makeLarge[T](0, max(len(s)+n, 2*cap(s))), s...)
}
