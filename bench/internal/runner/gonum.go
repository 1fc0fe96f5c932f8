package runner

import (
	"errors"
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize/convex/lp"

	"github.com/sideflow/sideflow/network"
)

// gonumLargest is the most rows plus columns offered to gonum, whose every
// pivot factors a dense matrix with a row for each capacity.
const gonumLargest = 500

// solveWithGonum leaves the conversion to standard form out of the time.
func (j job) solveWithGonum(model *network.Model) (Run, error) {
	form := standardize(model)
	matrix, rhs := form.independentRows()
	if len(rhs) == 0 {
		return Run{}, errors.New("gonum needs at least one row")
	}
	if len(rhs) > len(form.columns) {
		return Run{}, errors.New("gonum does not take rows that contradict each other")
	}
	start := time.Now()
	var objective float64
	done := make(chan error, 1)
	go func() { // It cannot be cancelled, but ends with the worker.
		var err error
		objective, _, err = lp.Simplex(form.costs, matrix, rhs, 1e-9, nil)
		done <- err
	}()
	select {
	case err := <-done:
		// It reports rounding trouble as infeasibility, so only an optimum counts.
		return Run{Status: Optimal, Objective: objective + form.constant, Seconds: time.Since(start).Seconds()}, err
	case <-time.After(duration(j.Limit)):
		return Run{Status: Stopped}, nil
	}
}

// standardForm minimises constant + costs·x, subject to columns·x = rhs and x ≥ 0.
type standardForm struct {
	constant   float64
	costs, rhs []float64
	columns    [][]network.Entry
}

func standardize(model *network.Model) *standardForm {
	f := &standardForm{constant: model.Constant(), rhs: make([]float64, model.Rows())}
	for c := range network.Column(model.Columns()) {
		f.addVariable(model.Cost(c), model.Entries(c), model.Bounds(c))
	}
	for r := range network.Row(model.Rows()) {
		f.addVariable(0, []network.Entry{{Row: r, Coefficient: -1}}, model.Range(r))
	}
	return f
}

// addVariable measures a variable from a finite bound, or splits it if it has none.
func (f *standardForm) addVariable(cost float64, entries []network.Entry, bounds network.Range) {
	add := func(sign float64, extra ...network.Entry) {
		for _, e := range entries {
			extra = append(extra, network.Entry{Row: e.Row, Coefficient: sign * e.Coefficient})
		}
		f.costs = append(f.costs, sign*cost)
		f.columns = append(f.columns, extra)
	}
	origin := bounds.Lower
	switch noLower, noUpper := math.IsInf(bounds.Lower, 0), math.IsInf(bounds.Upper, 0); {
	case noLower && noUpper:
		origin = 0
		add(1)
		add(-1)
	case noLower:
		origin = bounds.Upper
		add(-1)
	case noUpper:
		add(1)
	case bounds.Lower != bounds.Upper:
		capacity := network.Entry{Row: network.Row(len(f.rhs)), Coefficient: 1}
		f.rhs = append(f.rhs, bounds.Upper-bounds.Lower)
		add(1, capacity)
		f.costs = append(f.costs, 0)
		f.columns = append(f.columns, []network.Entry{capacity})
	}
	f.constant += cost * origin
	for _, e := range entries {
		f.rhs[e.Row] -= e.Coefficient * origin
	}
}

// independentRows drops the rows that others imply, as one of a pure network's
// always is: gonum needs full rank.
func (f *standardForm) independentRows() (*mat.Dense, []float64) {
	width := len(f.columns)
	rows := make([][]float64, len(f.rhs))
	for i, b := range f.rhs {
		rows[i] = append(make([]float64, width, width+1), b)
	}
	for j, column := range f.columns {
		for _, e := range column {
			rows[e.Row][j] = e.Coefficient
		}
	}
	var orthonormal [][]float64
	var kept, rhs []float64
	for _, row := range rows {
		rest := slices.Clone(row)
		for _, q := range orthonormal {
			floats.AddScaled(rest, -floats.Dot(rest, q), q)
		}
		if length := floats.Norm(rest, 2); length > 1e-9*floats.Norm(row, 2) {
			floats.Scale(1/length, rest)
			orthonormal = append(orthonormal, rest)
			kept = append(kept, row[:width]...)
			rhs = append(rhs, row[width])
		}
	}
	if len(kept) == 0 {
		return nil, nil
	}
	return mat.NewDense(len(rhs), width, kept), rhs
}
