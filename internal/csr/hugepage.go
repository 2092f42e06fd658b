package csr

import "unsafe"

const pageSize = 2 << 20

// Number is an element type without pointers.
type Number interface {
	~uint8 | ~uint16 | ~uint32 | ~uint64 | ~int32 | ~int64
}

// Make is make([]T, n), with a request for transparent huge pages where the system
// has them. They spare graph kernels most of their TLB misses and page faults.
func Make[T Number](n int) []T {
	s := make([]T, n)
	if b := Memory(s); len(b) >= pageSize/4 {
		advise(b)
	}
	return s
}

// Memory returns the memory of s, in the machine's byte order.
func Memory[T Number](s []T) []byte {
	var element T
	return unsafe.Slice((*byte)(unsafe.Pointer(unsafe.SliceData(s))), len(s)*int(unsafe.Sizeof(element)))
}
