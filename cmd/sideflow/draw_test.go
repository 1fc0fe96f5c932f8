package main

import (
	"os"
	"path/filepath"
	"runtime"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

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
