package main

import (
	"bytes"
	"io"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/cmd/sideflow/internal/workbook"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// stoppedAnswer has a plan that pays 30 + 5·2 for the mill, where the farm would do it for 25.
func stoppedAnswer(t *testing.T) *answer {
	var b network.Builder
	mill := b.AddNode("mill", network.Between(0, 9))
	farm := b.AddNode("farm", network.Between(0, 9))
	shop := b.AddNode("shop", network.Demand(5))
	b.AddArc(mill, shop, 2)
	b.AddArc(farm, shop, 5)
	b.SetNodeFixedCost(mill, 30)
	m, err := b.Build()
	require.NoError(t, err)
	s := &network.Solution{
		Status: network.Stopped, Objective: 40, Values: []float64{5, 0, 1}, Activities: []float64{5, 0, -5, 0},
		Search: &network.Search{Bound: 20, Gap: 0.5, Branches: 3},
	}
	require.NoError(t, solver.Check(m, s))
	return &answer{model: m, solution: s}
}

func TestAStoppedSearchGivesItsPlanInEveryForm(t *testing.T) {
	a := stoppedAnswer(t)
	written := func(write answerWriter) string {
		var out strings.Builder
		require.NoError(t, write(&out, a))
		return out.String()
	}
	report := written(func(w io.Writer, a *answer) error { return writeReport(t.Context(), w, a, false) })
	for _, line := range []string{`Bound +20, a gap of 50%`, `.* 3 branches`, `mill +node +opened +30`, `mill +shop +5`} {
		assert.Regexp(t, `(?m)^`+line+`$`, report)
	}
	for extension, want := range map[string]string{
		".json": `"bound": 20,`,
		".csv":  "mill,shop,5,5,5,\n",
		".sol":  "c stopped\ns 40\nf 1 3 5\n",
		".html": "No whole plan can beat 20, a gap of 50%.",
	} {
		assert.Contains(t, written(answerWriters[extension]), want)
	}
	assert.Contains(t, outcome(a), "stopped; objective 40; bound 20, a gap of 50%")
	assert.Regexp(t, `^Stopped .* 40\n +0 x1 +5 `, written(func(w io.Writer, a *answer) error { return writeCbcSolution(w, a, false) }))

	sheets, err := workbook.Sheets(strings.NewReader(written(answerWriters[".xlsx"])), "")
	require.NoError(t, err)
	var book bytes.Buffer
	for _, sheet := range sheets {
		_, err := book.ReadFrom(sheet)
		require.NoError(t, err)
	}
	for _, want := range []string{
		"Status,stopped\nTotal cost,40\nBound,20\n\"Gap, %\",50\n",
		"From \\ To,shop,",
		"mill,shop,5,,2,10\nFixed costs,,,,,30\nTotal,,,,,40\n",
		"mill,node,opened,30,30\n",
	} {
		assert.Contains(t, book.String(), want)
	}
	assert.NotContains(t, book.String(), "open(")
}
