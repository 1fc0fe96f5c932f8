package runner

import (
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

func TestParsers(t *testing.T) {
	want := Run{Status: Optimal, Objective: -2.5, Seconds: 4, ReadSeconds: 1, Pivots: 17}
	assert.Equal(t, want, parseClp(printed("Model was imported from ./m.mps in 1 seconds",
		"Optimal - objective value -2", "Optimal objective -2.5 - 17 iterations time 4.000, Presolve 0.01")))
	assert.Equal(t, want, parseGLPK(printed("13 records were read", "      0: obj =   0.0e+00 inf =   4.0e+00 (1)",
		"*    17: obj =  -2.5e+00 inf =   0.0e+00 (0)", "OPTIMAL LP SOLUTION FOUND", "Time used:   4.0 secs")))
	assert.Equal(t, want, parseJSON(printed(`{"Status":"optimal","Objective":-2.5,"Seconds":4,"ReadSeconds":1,"Pivots":17}`)))
	want.ReadSeconds = 0
	assert.Equal(t, want, parseHiGHS(printed("Model status        : Optimal", "Simplex   iterations: 17",
		"Objective value     : -2.5000000000e+00", "HiGHS run time      :          4.00")))
}

func TestParsersTellOtherEndings(t *testing.T) {
	assert.Equal(t, Stopped, parseClp(printed("Stopped objective 3 - 9 iterations time 1.002")).Status)
	assert.Equal(t, Infeasible, parseClp(printed("PrimalInfeasible objective 3 - 9 iterations time 0.002")).Status)
	assert.Equal(t, Stopped, parseGLPK(printed("TIME LIMIT EXCEEDED; SEARCH TERMINATED")).Status)
	assert.Equal(t, Stopped, parseHiGHS(printed("Model status        : Time limit reached")).Status)
	for _, parse := range []func(*transcript) Run{parseClp, parseGLPK, parseHiGHS, parseJSON} {
		assert.Zero(t, parse(printed("Segmentation fault")).Status)
	}
}
