//go:build !linux

package csr

func advise([]byte) {}
