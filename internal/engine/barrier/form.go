package barrier

import (
	"math"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

const (
	// A column with more entries than longestInner borders the normal matrix.
	longestInner = 40
	// A column whose bounds are both farBound typical amounts from zero is split at zero.
	farBound = 1e6
	// noBound is the distance, in typical amounts, that stands for no bound.
	noBound = 1e30
)

// variable is a column or a row's slack, measured from one of its bounds.
type variable struct {
	// source is a column, or ^row for a slack, whose entry is −1.
	source int32
	// sign is the way that the source moves as the variable grows.
	sign int8
	// split marks the halves of a source that is measured from zero both ways.
	split bool
}

// form is the problem as Ax = rhs, with every variable from 0 to its span.
type form struct {
	// problem is the given one without its hubs.
	problem   *lp.Problem
	hubLayers []hubLayer
	variables []variable
	// border lists the variables that are too long for the normal matrix.
	border []variable
	// splits counts the sources that are split.
	splits int
	// amount and price are the typical sizes of the bounds and of the costs.
	amount, price float64
	// rows counts from 0, so that a slack can have a part of it for its index.
	rows []int32
}

var slackEntry = []float64{-1}

func newForm(p *lp.Problem) *form {
	f := &form{variables: mem.Make[variable](p.Cols() + p.Rows())[:0]}
	f.amount = lp.TypicalSize(p.RowLower, p.RowUpper, p.Lower, p.Upper)
	f.price = lp.TypicalSize(p.Cost)
	for range maxHubLayers {
		layer := findHubs(p, farBound*f.amount)
		if layer.hubs == nil {
			break
		}
		f.hubLayers = append(f.hubLayers, layer)
		p = layer.remove()
	}
	f.problem = p
	for j := range int32(p.Cols()) {
		if p.Start[j+1]-p.Start[j] > longestInner {
			f.border = f.appendVariables(f.border, j)
		} else {
			f.variables = f.appendVariables(f.variables, j)
		}
	}
	f.rows = mem.Make[int32](p.Rows())
	for i := range int32(p.Rows()) {
		f.rows[i] = i
		f.variables = f.appendVariables(f.variables, ^i)
	}
	return f
}

func (f *form) appendVariables(list []variable, source int32) []variable {
	switch lower, upper := f.bounds(source); {
	case lower == upper:
		return list
	case lower < -farBound*f.amount && upper > farBound*f.amount:
		f.splits++
		return append(list, variable{source: source, sign: 1, split: true}, variable{source: source, sign: -1, split: true})
	case lower < -farBound*f.amount && lower < -math.Abs(upper):
		return append(list, variable{source: source, sign: -1})
	}
	return append(list, variable{source: source, sign: 1})
}

func (f *form) bounds(source int32) (lower, upper float64) {
	if source < 0 {
		return f.problem.RowLower[^source], f.problem.RowUpper[^source]
	}
	return f.problem.Lower[source], f.problem.Upper[source]
}

// extent returns the source's value where v is 0, and how far v may grow.
func (f *form) extent(v variable) (origin, span float64) {
	origin, end := f.bounds(v.source)
	if v.sign < 0 {
		origin, end = end, origin
	}
	if v.split {
		origin = 0
	}
	return origin, min(math.Abs(end-origin), noBound*f.amount)
}

// entries returns the source's.
func (f *form) entries(v variable) ([]int32, []float64) {
	if v.source < 0 {
		return f.rows[^v.source:][:1], slackEntry
	}
	return f.problem.Column(int(v.source))
}
