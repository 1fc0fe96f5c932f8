package solution_test

import (
	"encoding/json"
	"io"
	"math"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/encoding/solution"
	"github.com/sideflow/sideflow/network"
)

// model has an arc with a gain and a side row, and a purchase with one end.
func model(t testing.TB) *network.Model {
	var b network.Builder
	from, to := b.AddNode("=a", network.Supply(4)), b.AddNode("b \"2\"\xfc", network.Demand(3))
	fuel := b.AddSideRow("fuel", network.AtMost(9))
	b.AddColumn(1, []network.Entry{{Row: to, Coefficient: -0.5}, {Row: fuel, Coefficient: 2}, {Row: from, Coefficient: 1}})
	b.AddColumn(7, []network.Entry{{Row: to, Coefficient: -1}})
	m, err := b.Build()
	require.NoError(t, err)
	return m
}

var (
	optimal = &network.Solution{
		Status: network.Optimal, Objective: 11, Iterations: 2,
		Values: []float64{4, 1}, ReducedCosts: []float64{0, 1e-300},
		Activities: []float64{4, -3, 8}, Duals: []float64{-2.5, -7, 0},
	}
	infeasible = &network.Solution{Status: network.Infeasible, Objective: math.NaN(), Certificate: &network.Certificate{Rows: []float64{0.1, 0, -1}}}
	crossed    = &network.Solution{Status: network.Infeasible, Objective: math.NaN(),
		Certificate: &network.Certificate{CrossedRows: []network.Row{2}, CrossedColumns: []network.Column{0, 1}}}
	unbounded = &network.Solution{Status: network.Unbounded, Objective: 11, Values: []float64{4, 1}, Activities: []float64{4, -3, 8},
		Certificate: &network.Certificate{Columns: []float64{0, 1}}}
	wholePlan = &network.Solution{Status: network.Stopped, Objective: 11, Values: []float64{4, 1}, Activities: []float64{4, -3, 8},
		Search: &network.Search{Bound: 8.25, Gap: 0.25, Branches: 7}}
	noPlanYet   = &network.Solution{Status: network.Stopped, Objective: math.NaN(), Search: &network.Search{Bound: math.Inf(-1), Gap: math.Inf(1)}}
	noWholePlan = &network.Solution{Status: network.Infeasible, Objective: math.NaN(), Certificate: &network.Certificate{Wholeness: true},
		Search: &network.Search{Bound: math.Inf(1), Gap: math.Inf(1), Branches: 2}}
	samples = []*network.Solution{optimal, infeasible, crossed, unbounded, wholePlan, noPlanYet, noWholePlan}
)

func asJSON(t testing.TB, s *network.Solution) string {
	var out strings.Builder
	require.NoError(t, solution.WriteJSON(&out, model(t), s, solution.Timing{Read: time.Millisecond, Solve: time.Second}))
	require.True(t, json.Valid([]byte(out.String())), out.String())
	return out.String()
}

func TestWriteJSON(t *testing.T) {
	const common = `"read_seconds": 0.001, "solve_seconds": 1, "structure": {"nodes": 0, "arcs": 0, "side_rows": 0, "side_columns": 0}`
	assert.JSONEq(t, `{"status": "optimal", "objective": 11, "iterations": 2, `+common+`,
		"columns": [{"name": "x1", "value": 4, "reduced_cost": 0}, {"name": "x2", "value": 1, "reduced_cost": 1e-300}],
		"rows": [{"name": "=a", "activity": 4, "dual": -2.5}, {"name": "b \"2\"ü", "activity": -3, "dual": -7},
			{"name": "fuel", "activity": 8, "dual": 0}]}`, asJSON(t, optimal))
	assert.JSONEq(t, `{"status": "infeasible", "iterations": 0, `+common+`, "certificate": {"rows": {"=a": 0.1, "fuel": -1}}}`, asJSON(t, infeasible))
	assert.JSONEq(t, `{"status": "infeasible", "bound": null, "gap": null, "branches": 2, "iterations": 0, `+common+`,
		"certificate": {"wholeness": true}}`, asJSON(t, noWholePlan))

	var summary strings.Builder
	require.NoError(t, solution.WriteSummary(&summary, wholePlan, solution.Timing{Read: time.Millisecond, Solve: time.Second}))
	assert.JSONEq(t, `{"status": "stopped", "objective": 11, "bound": 8.25, "gap": 0.25, "branches": 7, "iterations": 0, `+common+`}`, summary.String())
}

func TestJSONReadsBack(t *testing.T) {
	for _, s := range samples {
		got, err := solution.ReadJSON(strings.NewReader("\ufeff"+asJSON(t, s)), model(t))
		require.NoError(t, err)
		want := *s
		if s.Values == nil {
			assert.True(t, math.IsNaN(got.Objective))
			want.Objective, got.Objective = 0, 0
		}
		assert.Equal(t, &want, got)
	}
}

func TestReadJSONMatchesByName(t *testing.T) {
	s, err := solution.ReadJSON(strings.NewReader(
		`{"columns": [{"value": 1, "name": "x2", "note": []}, {"name": "x1", "value": 4}], "by": {}, "status": "stopped"}`), model(t))
	require.NoError(t, err)
	assert.Equal(t, []float64{4, 1}, s.Values)
	assert.Nil(t, s.ReducedCosts)
}

func TestReadJSONTakesOtherSpellings(t *testing.T) {
	s, err := solution.ReadJSON(strings.NewReader(
		`{"status": "infeasible", "iterations": 3.0, "certificate": {"rows": {"b \"2\"u\u0308": 1}}}`), model(t))
	require.NoError(t, err)
	assert.Equal(t, 3, s.Iterations)
	assert.Equal(t, []float64{0, 1, 0}, s.Certificate.Rows)
}

func TestReadJSONRefuses(t *testing.T) {
	good := asJSON(t, optimal)
	for want, text := range map[string]string{
		`line 10: the model has no column "y"`:    strings.Replace(good, `"x2"`, `"y"`, 1),
		`line 10: the column "x1" is given twice`: strings.Replace(good, `"x2"`, `"x1"`, 1),
		`only one has "dual"`:                     strings.Replace(good, `, "dual": -7`, ``, 1),
		`line 3: the JSON string`:                 strings.Replace(good, `11`, `"11"`, 1),
		`the column "x1" is missing`:              `{"status": "optimal", "columns": [{"name": "x2", "value": 1}]}`,
		`"fuel" is given twice`:                   `{"certificate": {"rows": {"fuel": 1, "fuel": 2}}}`,
		`has no row "oil"`:                        `{"certificate": {"rows": {"oil": 1}}}`,
		`unknown status "good"`:                   `{"status": "good"}`,
		`no "status"`:                             `{}`,
		`expected "{"`:                            `[]`,
		"more follows":                            good + good,
		"the file ends":                           good[:len(good)-3],
		"binary data":                             "{\n\x00",
	} {
		_, err := solution.ReadJSON(strings.NewReader(text), model(t))
		assert.ErrorContains(t, err, want)
	}
}

func TestWriteFlows(t *testing.T) {
	for want, write := range map[string]func(io.Writer, *network.Model, *network.Solution) error{
		"name,from,to,flow,sent,arrived,reduced_cost\nx1,'=a,\"b \"\"2\"\"ü\",4,4,2,0\nx2,,\"b \"\"2\"\"ü\",1,,1,1e-300\n": solution.WriteCSV,
		"name,kind,activity,price\n'=a,node,4,-2.5\n\"b \"\"2\"\"ü\",node,-3,-7\nfuel,side row,8,0\n":                      solution.WritePrices,
		"s 11\nf 1 2 4\nf 0 2 1\n": solution.WriteDIMACS,
	} {
		var out strings.Builder
		require.NoError(t, write(&out, model(t), optimal))
		assert.Equal(t, want, out.String())
		assert.NoError(t, write(io.Discard, model(t), infeasible))
		assert.ErrorContains(t, write(io.Discard, model(t), &network.Solution{Values: []float64{1}}), "sizes differ")
	}
}

// FuzzReadJSON checks that whatever is read fits the model, and can be written.
func FuzzReadJSON(f *testing.F) {
	for _, s := range samples {
		f.Add(asJSON(f, s))
	}
	m := model(f)
	f.Fuzz(func(t *testing.T, text string) {
		if s, err := solution.ReadJSON(strings.NewReader(text), m); err == nil {
			_, err = solution.ReadJSON(strings.NewReader(asJSON(t, s)), m)
			require.NoError(t, err)
		}
	})
}
