//go:build !linux

package mem

func adviseHugePages(_, _ uintptr) {}
