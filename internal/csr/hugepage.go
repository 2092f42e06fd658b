// Package hugepage allocates large arrays on transparent huge pages, which
// spare graph kernels most of their TLB misses and page faults.
package hugepage

import "unsafe"

const pageSize = 2 << 20

// Number is an element type without pointers.
type Number interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64 | ~int32 | ~int64
}

// Make is make([]T, n), with a request for huge pages where the system has them.
func Make[T Number](n int) []T {
	s := make([]T, n)
	if b := Bytes(s); len(b) >= pageSize/4 {
		advise(b)
	}
	return s
}

// Bytes returns the memory of s, in the machine's byte order.
func Bytes[T Number](s []T) []byte {
	var element T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(element)))
}
