package main

import (
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"
)

func TestStatusGivesWayToWarningsAndIsErased(t *testing.T) {
	var screen strings.Builder
	line := &statusLine{out: &screen, enabled: true}
	line.follow(func() string { return "Quick" })()
	assert.Empty(t, screen.String())

	described := make(chan struct{})
	signal := sync.OnceFunc(func() { close(described) })
	line.write("Reading", true)
	line.write("warning\n", false)
	done := line.follow(func() string { signal(); return "Solving" })
	<-described
	done()
	assert.Regexp(t, `^Reading\r\x1b\[Kwarning\n(Solving, [\d.]+ s\r\x1b\[K)+$`, screen.String())
}
