package csr

import (
	"syscall"
	"unsafe"
)

// advise covers every huge page that b touches. The advice changes no contents, so
// it does the neighbors no harm, and faulting in the ragged ends of a few arrays
// 4 KiB at a time can take as long as coloring a graph.
func advise(b []byte) {
	start := uintptr(unsafe.Pointer(&b[0]))
	from, to := start&^(pageSize-1), (start+uintptr(len(b))+pageSize-1)&^(pageSize-1)
	// A kernel without huge pages refuses, and the array works all the same.
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, to-from, syscall.MADV_HUGEPAGE)
}
