package graph

import (
	"os"
	"syscall"
	"unsafe"
)

// adviseHugePages asks the kernel to back the memory with huge pages.
func adviseHugePages(memory []byte) {
	toPage := -uintptr(unsafe.Pointer(unsafe.SliceData(memory))) % uintptr(os.Getpagesize())
	_ = syscall.Madvise(memory[toPage:], syscall.MADV_HUGEPAGE) // A refusal costs only time.
}
