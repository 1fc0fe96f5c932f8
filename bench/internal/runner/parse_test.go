package runner

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
)

// printed is a transcript whose lines arrive a second apart.
func printed(lines ...string) *transcript {
	t := &transcript{}
	for i, line := range lines {
		t.text.WriteString(line + "\n")
		t.pieces = append(t.pieces, piece{t.text.Len(), float64(i + 1)})
	}
	return t
}

var (
	clpLines = []string{
		"Coin LP version 1.17.6, build Nov 27 2022", "Model was imported from ./m.mps in 0.5 seconds",
		"Optimal - objective value -2", "Optimal objective -2.5 - 17 iterations time 0.002, Presolve 0.01",
	}
	highsLines = []string{
		"Running HiGHS 1.15.1 (git hash: n/a)", "LP m has 1 row; 2 cols; 2 nonzeros", "Simplex   iterations: 17",
		"Model status        : Optimal", "Objective value     : -2.5000000000e+00", "HiGHS run time      :          0.00",
	}
	glpkLines = []string{
		"GLPSOL--GLPK LP/MIP Solver 5.0", "13 records were read",
		"*    17: obj =  -2.5e+00 inf =   0.0e+00 (0)\nOPTIMAL LP SOLUTION FOUND", "Time used:   0.0 secs",
	}
	cbcLines = []string{
		"Version: 2.10.8 ", "Coin0008I m read with 0 errors",
		"Result - Optimal solution found (within gap tolerance)\nObjective value:  -2.50000000\nTotal iterations:  17",
		"Total time (CPU seconds):       0.01",
	}
	highsSearchLines = []string{
		"Running HiGHS 1.15.0 (git hash: n/a)", "MIP m has 1 row; 2 cols; 2 nonzeros", "Presolving model", "Solving report",
		"  Status            Optimal", "                    -2.5 (objective)", "  LP iterations     17",
	}
	parsers = []func(*transcript) Run{parseClp, parseGLPK, parseHiGHS, parseCbc, parseHiGHSSearch}
)

func TestProgramsAreTimedByTheWallNotByWhatTheyPrint(t *testing.T) {
	for version, c := range map[string]struct {
		lines []string
		parse func(*transcript) Run
		watch *stopwatch
	}{
		"Clp 1.17.6":   {clpLines, parseClp, clpStopwatch},
		"HiGHS 1.15.1": {highsLines, parseHiGHS, highsStopwatch},
		"GLPK 5.0":     {glpkLines, parseGLPK, glpkStopwatch},
		"Cbc 2.10.8":   {cbcLines, parseCbc, cbcStopwatch},
		"HiGHS 1.15.0": {highsSearchLines, parseHiGHSSearch, highsSearchStopwatch},
	} {
		read := func(output *transcript) Run {
			run := c.parse(output)
			c.watch.read(output, &run)
			return run
		}
		want := Run{Status: Optimal, Objective: -2.5, Seconds: 2, ReadSeconds: 2, Pivots: 17, Version: version}
		assert.Equal(t, want, read(printed(c.lines...)))

		atOnce := read(printed(strings.Join(c.lines, "\n")))
		assert.True(t, atOnce.TooShort, version)
		assert.Equal(t, resolution, atOnce.Seconds, version)

		assert.Equal(t, Failed, read(printed(c.lines[2:]...)).Status, version)
		assert.Zero(t, c.parse(printed(c.lines[:len(c.lines)-1]...)).Status, "%s was cut off", version)
	}
}

func TestParsersTellOtherEndings(t *testing.T) {
	assert.Equal(t, Infeasible, parseClp(printed("PrimalInfeasible objective 3 - 9 iterations time 0.002")).Status)
	assert.Zero(t, parseClp(printed("Stopped objective 3 - 9 iterations time 1.002")).Status)
	assert.Equal(t, Unbounded, parseHiGHS(printed("Model status : Unbounded", "HiGHS run time : 0.00")).Status)
	assert.Zero(t, parseHiGHS(printed("Model status : Primal infeasible or unbounded", "HiGHS run time : 0.00")).Status)
	assert.Equal(t, Run{Reason: "Time limit reached"}, parseHiGHSSearch(printed("  Status  Time limit reached", "  LP iterations  9")))
	assert.Zero(t, parseCbc(printed("Result - Stopped on time limit", "Objective value: 3", "Total time")).Status)
	assert.Equal(t, Run{Status: Optimal, Seconds: 4}, parseJSON(printed(`{"Status":"optimal","Seconds":4}`)))
	for _, parse := range append(parsers, parseJSON) {
		assert.Zero(t, parse(printed("Segmentation fault")).Status)
	}
}

func TestAnswersAgreeWithinTheirGap(t *testing.T) {
	best := Run{Status: Optimal, Objective: 1e6}
	assert.True(t, best.Contradicts(Run{Status: Optimal, Objective: 1e6 + 90}))
	assert.False(t, best.Contradicts(Run{Status: Optimal, Objective: 1e6 + 90, Gap: wholeGap}))
	assert.True(t, best.Contradicts(Run{Status: Optimal, Objective: 1e6 + 110, Gap: wholeGap}))
}

func FuzzParsers(f *testing.F) {
	for _, lines := range [][]string{clpLines, highsLines, glpkLines, cbcLines, highsSearchLines} {
		f.Add(strings.Join(lines, "\n"))
	}
	f.Fuzz(func(t *testing.T, text string) {
		for _, parse := range parsers {
			run := parse(printed(text))
			assert.True(t, run.Status == "" || run.Answered())
		}
	})
}

func TestAProgramThatIgnoresTheClockIsCutOff(t *testing.T) {
	if _, err := exec.LookPath("sh"); err != nil {
		t.Skip(err)
	}
	// It would answer before the deadline for a program that hangs.
	script := "echo Model was imported; sleep 5; echo 'Optimal objective 1 - 1 iterations time 0.002'"
	slow := Solver{parse: parseClp, stopwatch: clpStopwatch, command: func(Input, float64) []string { return []string{"sh", "-c", script} }}
	run := slow.Solve(t.Context(), Input{}, 0.01)
	assert.Equal(t, Stopped, run.Status)
	assert.Equal(t, 0.01, run.Seconds)
}
