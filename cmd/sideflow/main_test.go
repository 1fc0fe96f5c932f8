package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"sideflow": main})
}

func TestScripts(t *testing.T) {
	testscript.Run(t, testscript.Params{
		Dir:  "testdata",
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": exits},
	})
}

// exits is the script command "exits CODE PROGRAM ARGUMENT...".
func exits(ts *testscript.TestScript, _ bool, args []string) {
	if code := strconv.Itoa(exitCode(ts.Exec(args[1], args[2:]...))); code != args[0] {
		ts.Fatalf("exit code %s, want %s", code, args[0])
	}
}

func exitCode(err error) int {
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return exit.ExitCode()
	}
	if err != nil {
		return -1
	}
	return 0
}

func TestStopsWhileReading(t *testing.T) {
	for name, flags := range map[string][]string{"time limit": {"--time-limit", "50ms"}, "interrupt": nil} {
		t.Run(name, func(t *testing.T) {
			if flags == nil && runtime.GOOS == "windows" {
				t.Skip("Windows cannot send an interrupt")
			}
			var stdout bytes.Buffer
			cmd := exec.CommandContext(t.Context(), "sideflow", append([]string{"solve", "-", "--json", "-o", "out.json"}, flags...)...)
			cmd.Dir, cmd.Stdout = t.TempDir(), &stdout
			stdin, err := cmd.StdinPipe() // stays open, so the read never ends
			require.NoError(t, err)
			require.NoError(t, cmd.Start())
			if flags == nil {
				// More than a pipe holds: once it is taken, the command is reading.
				_, err := io.WriteString(stdin, strings.Repeat("c waiting\n", 200_000))
				require.NoError(t, err)
				require.NoError(t, cmd.Process.Signal(os.Interrupt))
			}
			assert.Equal(t, exitStopped, exitCode(cmd.Wait()))
			assert.Contains(t, stdout.String(), `"status": "stopped"`)
			left, err := os.ReadDir(cmd.Dir)
			require.NoError(t, err)
			assert.Empty(t, left)
		})
	}
}

func TestFailedWriteKeepsOldFile(t *testing.T) {
	path := filepath.Join(t.TempDir(), "out.csv")
	require.NoError(t, os.WriteFile(path, []byte("old"), 0o600))
	var files outputs
	require.NoError(t, files.add(path))
	assert.Error(t, files.commit(context.Background(), func() error {
		_, err := io.WriteString(files[0], "half")
		return errors.Join(err, errors.New("disk full"))
	}))

	text, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Equal(t, "old", string(text))
	left, err := os.ReadDir(filepath.Dir(path))
	require.NoError(t, err)
	assert.Len(t, left, 1)
}
