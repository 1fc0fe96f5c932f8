package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding"
	"github.com/sideflow/sideflow/network"
)

func TestTimeLimitStopsGraphviz(t *testing.T) {
	sleep, err := exec.LookPath("sleep")
	if err != nil || runtime.GOOS == "windows" {
		t.Skip("there is no shell to stand in for Graphviz")
	}
	programs := t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(programs, "dot"), []byte("#!/bin/sh\nexec "+sleep+" 1000\n"), 0o700))
	t.Setenv("PATH", programs)
	c := drawCommand{input: &input{}, output: filepath.Join(t.TempDir(), "plan.svg"), maxArcs: 60}
	require.NoError(t, c.timeLimit.Set("1s"))
	assert.ErrorContains(t, c.run(t.Context(), nil, []string{"../../examples/models/water.lp"}), "stopped")
	assert.NoFileExists(t, c.output)
}

func TestStoppedSolveLeavesEarlierPlan(t *testing.T) {
	earlier := filepath.Join(t.TempDir(), "plan.csv")
	require.NoError(t, os.WriteFile(earlier, []byte("old"), 0o600))
	model, err := encoding.ReadFile("../../examples/models/water.lp", encoding.Options{})
	require.NoError(t, err)
	c := solveCommand{input: &input{}, output: earlier}
	files, writers, err := c.planFiles()
	require.NoError(t, err)
	stopped := &answer{model: model, solution: &network.Solution{Status: network.Stopped}}
	require.NoError(t, files.commit(t.Context(), func() error { return writeEach(files, writers, stopped) }))
	text, err := os.ReadFile(earlier)
	require.NoError(t, err)
	assert.Equal(t, "old", string(text))
}

func TestDrawWithoutWorkingGraphviz(t *testing.T) {
	programs, folder := t.TempDir(), t.TempDir()
	t.Setenv("PATH", programs)
	draw := func(name string) error {
		c := drawCommand{input: &input{}, output: filepath.Join(folder, name), maxArcs: 60}
		return c.run(t.Context(), nil, []string{"../../examples/models/water.lp"})
	}
	require.ErrorContains(t, draw("plan.svg"), "install Graphviz")
	if runtime.GOOS != "windows" {
		require.NoError(t, os.WriteFile(filepath.Join(programs, "dot"), []byte("#!/bin/sh\necho half\necho no fonts >&2\nexit 1\n"), 0o700))
		require.ErrorContains(t, draw("plan.svg"), "no fonts")
	}
	left, err := os.ReadDir(folder)
	require.NoError(t, err)
	assert.Empty(t, left)
	assert.NoError(t, draw("plan.dot"))
}
