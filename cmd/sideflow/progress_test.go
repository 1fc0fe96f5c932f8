package main

import (
	"math"
	"strings"
	"sync"
	"testing"

	"github.com/stretchr/testify/assert"

	"github.com/sideflow/sideflow/solver"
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

func TestProgressOfASearchShowsItsGap(t *testing.T) {
	p := &solver.Progress{Step: "search", Objective: 200, Bound: 150, Iterations: 9}
	assert.Equal(t, ": search, objective 200, bound 150, gap 25%", describeProgress(p, true))
	assert.Equal(t, ": search, objective 200, bound 150, 9 pivots", describeProgress(p, false))
	p.Objective = math.Inf(1)
	assert.Equal(t, ": search, bound 150, 9 pivots", describeProgress(p, true))
}
