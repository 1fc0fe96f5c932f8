package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

// A refusal is measured in processor time, which a busy machine does not stretch.
const (
	refusalTime  = 2 * time.Second
	hangDeadline = 30 * time.Second
)

// soundFiles hold "@" where a name or a number may stand. A cut-off file ends at "|".
var soundFiles = map[string]string{
	"flow.min":    "p min 2 2\nn 1 1\nn 2 -1\na 1 2 0 4 @\n|a 1 2 0 9 3\n",
	"flow.max":    "p max 2 2\nn 1 s\nn 2 t\na 1 2 @\n|a 1 2 9\n",
	"jobs.asn":    "p asn 4 2\nn 1\nn 2\na 1 3 @\n|a 2 4 9\n",
	"ship.mps":    "NAME ship\nROWS\n N cost\n G demand\nCOLUMNS\n x@ cost 2 demand 1\n|RHS\n rhs demand 10\nENDATA\n",
	"ship.lp":     "Minimize\n 2 x@\nSubject To\n y >= 1|0\nEnd\n",
	"ship.nl":     "g\n1 0 1\n0 0\n0 0\n0 0\n0 0\n0 0\n0 1\n0 0\n0 0 0 0 0\nO0 0\nn@\nb\n2 0\n|G0 1\n0 2\n",
	"arcs.csv":    "from,to,cost,capacity\nA,B@,1,2\nB,C,1|,2\n",
	"nodes.csv":   "node,supply,sense\nA@,0,=\nB,0|,=\n",
	"limits.csv":  "name,sense,limit\npower,<=,@\nfuel,<=|,2\n",
	"answer.json": `{"status": "optimal", "objective": 0, "columns": [{"name": "a@", "value": 0, "reduced_cost": 1}],| "rows": [{"name": "A", "activity": 0, "dual": 0}, {"name": "B", "activity": 0, "dual": 0}]}`,
}

// commandFor returns a command that reads the named file, in a folder of its own.
func commandFor(ctx context.Context, t *testing.T, name, content string) *exec.Cmd {
	args := []string{"solve", name}
	switch name {
	case "nodes.csv":
		args = []string{"solve", "model.csv", "--nodes", name}
	case "limits.csv":
		args = []string{"solve", "model.csv", "--limits", name}
	case "answer.json":
		args = []string{"check", "model.csv", name}
	}
	cmd := exec.CommandContext(ctx, "sideflow", args...)
	cmd.Dir = t.TempDir()
	require.NoError(t, os.WriteFile(filepath.Join(cmd.Dir, "model.csv"), []byte("from,to,cost,power,fuel\nA,B,1,1,1\n"), 0o600))
	require.NoError(t, os.WriteFile(filepath.Join(cmd.Dir, name), []byte(content), 0o600))
	return cmd
}

func packed(t *testing.T, text string) string {
	var out bytes.Buffer
	w := gzip.NewWriter(&out)
	_, err := w.Write([]byte(text))
	require.NoError(t, err)
	require.NoError(t, w.Close())
	return out.String()
}

func requireRefused(t *testing.T, name, content string) {
	ctx, cancel := context.WithTimeout(t.Context(), hangDeadline)
	defer cancel()
	cmd := commandFor(ctx, t, name, content)
	output, err := cmd.CombinedOutput()
	require.NoError(t, ctx.Err())
	assert.Less(t, cmd.ProcessState.UserTime(), refusalTime)
	assert.Equal(t, 1, exitCode(err))
	assert.Contains(t, string(output), "sideflow: "+name+": ")
	assert.Less(t, len(output), 1000, "the message does not echo the file")
}

func TestBadFilesAreRefusedQuicklyByName(t *testing.T) {
	// Packed streams may be joined, so this unpacks to 4 GiB.
	padding := strings.Repeat(packed(t, strings.Repeat(strings.Repeat(" ", 1023)+"\n", 1024)), 4096)
	for name, pattern := range soundFiles {
		fill := func(word string) string { return strings.NewReplacer("@", word, "|", "").Replace(pattern) }
		sound, zipped := fill("1"), packed(t, fill("1"))
		output, err := commandFor(t.Context(), t, name, sound).CombinedOutput()
		require.NoError(t, err, "%s", output)

		for fault, content := range map[string]string{
			"empty":              "",
			"cut off":            sound[:strings.Index(pattern, "|")],
			"packed and cut off": zipped[:len(zipped)-6],
			"binary":             strings.Repeat("\x7fELF\x02\x01\x00\x00\xfe", 1000),
			"binary inside":      fill("\x00\x00\x00"),
			"oversized word":     fill(strings.Repeat("x", 100_000)),
			"oversized unpacked": zipped + padding,
		} {
			t.Run(name+"/"+fault, func(t *testing.T) { requireRefused(t, name, content) })
		}
	}
}

func TestOversizedClaimsAreRefusedQuicklyByName(t *testing.T) {
	for _, header := range []string{"p min 900000000 1", "p min 2 900000000", "p min 99999999999999999999 1"} {
		t.Run(header, func(t *testing.T) { requireRefused(t, "flow.min", header+"\na 1 2 0 1 1\n") })
	}
}
