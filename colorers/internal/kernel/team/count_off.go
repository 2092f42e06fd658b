//go:build !counted

package team

const counting = false

// Count records work that the calling thread has done. It compiles to nothing without the counted build tag.
func Count(Cost) {}

func simulate(int, int, func(int)) {}

func simulateWait(func() bool) {}
