package solver_test

import (
	"fmt"
	"maps"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/stretchr/testify/require"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/testing/lptest"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

// ledgerColumn is a column as an editor remembers it, bad numbers included.
type ledgerColumn struct {
	name           string
	cost           float64
	bounds         network.Range
	entries        map[network.Row]float64
	tail, head     network.Row
	isArc, badGain bool
	removed        bool
}

func (c *ledgerColumn) setGain(gain float64) {
	c.badGain = math.IsNaN(gain)
	if !c.badGain {
		c.entries[c.head] = 0
		c.entries[c.tail] = 1
		c.entries[c.head] -= gain
	}
}

// editor makes each random edit twice: through a Solver, and in a ledger that
// shares no code with the builder.
type editor struct {
	*rand.Rand
	solver  *solver.Solver
	nodes   int // the first rows; the rest are side rows
	rows    []network.Range
	columns []*ledgerColumn
	freed   []string
}

// number is now and then NaN.
func (e *editor) number() float64 {
	if e.IntN(25) == 0 {
		return math.NaN()
	}
	return float64(e.IntN(11)-2) / 2
}

func (e *editor) row() network.Row  { return network.Row(e.IntN(len(e.rows))) }
func (e *editor) node() network.Row { return network.Row(e.IntN(e.nodes)) }

func (e *editor) limits() network.Range {
	x := e.number()
	return []network.Range{network.Between(-x-1, x+1), network.AtMost(x), network.AtLeast(-x), {}, network.Between(x-2, x)}[e.IntN(5)]
}

func (e *editor) newColumn() (*ledgerColumn, []network.Option) {
	c := &ledgerColumn{
		name: fmt.Sprint("c", len(e.columns)), cost: e.number() - 2,
		bounds: network.Between(0, []float64{2, 5, 9, math.Inf(1)}[e.IntN(4)]), entries: map[network.Row]float64{},
	}
	if len(e.freed) > 0 {
		c.name, e.freed = e.freed[0], e.freed[1:]
	}
	e.columns = append(e.columns, c)
	return c, []network.Option{network.Named(c.name), network.Capacity(c.bounds.Upper)}
}

func (e *editor) addArc() {
	c, options := e.newColumn()
	c.tail, c.head, c.isArc = e.node(), e.node(), true
	gain := []float64{1, e.number()}[e.IntN(2)]
	c.setGain(1)
	c.setGain(gain)
	e.solver.AddArc(c.tail, c.head, c.cost, append(options, network.Gain(gain))...)
}

func (e *editor) remove(j network.Column) {
	e.solver.RemoveColumn(j)
	c := e.columns[j]
	if c.name != "" {
		e.freed = append(e.freed, c.name)
	}
	c.name, c.bounds, c.removed = "", network.Range{}, true
}

func (e *editor) edit() {
	s, i, x := e.solver, e.row(), e.number()
	j := network.Column(e.IntN(len(e.columns)))
	c := e.columns[j]
	if c.removed {
		e.addArc()
		return
	}
	switch e.IntN(14) {
	case 0:
		s.SetCost(j, x-2)
		c.cost = x - 2
	case 1:
		c.bounds = e.limits()
		s.SetBounds(j, c.bounds)
	case 2:
		s.SetCapacity(j, x+1)
		c.bounds.Upper = x + 1
	case 3:
		s.CloseColumn(j)
		c.bounds = network.Range{}
	case 4:
		e.remove(j)
	case 5:
		e.rows[i] = e.limits()
		s.SetRange(i, e.rows[i])
	case 6, 7:
		x *= float64(e.IntN(2))
		s.SetCoefficient(i, j, x)
		c.entries[i] = x
		c.isArc = c.isArc && int(i) >= e.nodes
	case 8:
		s.AddTerms(i, network.Term{Column: j, Coefficient: x})
		c.entries[i] += x
		c.isArc = c.isArc && int(i) >= e.nodes
	case 9, 10:
		if c.isArc {
			s.SetGain(j, x)
			c.setGain(x)
		}
	case 11:
		c, options := e.newColumn()
		entries := []network.Entry{{Row: i, Coefficient: x}, {Row: e.row(), Coefficient: -1}, {Row: e.row(), Coefficient: 1}}
		for _, entry := range entries {
			c.entries[entry.Row] += entry.Coefficient
		}
		s.AddColumn(c.cost, entries, options...)
	case 12:
		limits := e.limits()
		e.rows = append(e.rows, limits)
		c.entries[s.AddSideRow("", limits, network.Term{Column: j, Coefficient: x})] = x
	default:
		s.SetOptions(solver.Options{Method: solver.Method(e.IntN(3)), NoPresolve: e.IntN(2) == 0, Ranges: e.IntN(2) == 0})
	}
}

// blunder makes a mistake that no later call could put right.
func (e *editor) blunder() {
	s, j := e.solver, network.Column(e.IntN(len(e.columns)))
	switch kind := e.IntN(5); {
	case e.columns[j].removed:
		s.SetCapacity(j, 3)
	case kind == 0:
		s.SetCoefficient(network.Row(len(e.rows)), j, 1)
	case kind == 1:
		s.AddConstant(math.Inf(1))
	case kind == 2:
		s.AddArc(0, -1, 1)
		e.columns = append(e.columns, &ledgerColumn{removed: true})
	case kind == 3 && e.columns[j].name != "":
		s.AddColumn(-1, []network.Entry{{Row: 0, Coefficient: 1}}, network.Named(e.columns[j].name), network.Capacity(1))
		e.columns = append(e.columns, &ledgerColumn{cost: -1, bounds: network.Between(0, 1), entries: map[network.Row]float64{0: 1}})
	default:
		s.RemoveColumn(network.Column(len(e.columns)))
	}
}

// mendOne puts one bad number right, and reports whether there was any.
func (e *editor) mendOne() bool {
	for i, limits := range e.rows {
		if math.IsNaN(limits.Lower) || math.IsNaN(limits.Upper) {
			e.rows[i] = network.Between(-1, 1)
			e.solver.SetRange(network.Row(i), e.rows[i])
			return true
		}
	}
	for j, c := range e.columns {
		if !c.removed && e.mendColumn(network.Column(j), c) {
			return true
		}
	}
	return false
}

func (e *editor) mendColumn(j network.Column, c *ledgerColumn) bool {
	rows := slices.Sorted(maps.Keys(c.entries))
	bad := slices.IndexFunc(rows, func(i network.Row) bool { return math.IsNaN(c.entries[i]) })
	switch {
	case math.IsNaN(c.cost):
		c.cost = 2
		e.solver.SetCost(j, 2)
	case math.IsNaN(c.bounds.Upper):
		c.bounds.Upper = 4
		e.solver.SetCapacity(j, 4)
	case bad >= 0:
		c.entries[rows[bad]] = 1
		c.isArc = c.isArc && int(rows[bad]) >= e.nodes
		e.solver.SetCoefficient(rows[bad], j, 1)
	case c.badGain && c.isArc:
		c.setGain(0.5)
		e.solver.SetGain(j, 0.5)
	case c.badGain || math.IsNaN(c.bounds.Lower):
		e.remove(j)
	default:
		return false
	}
	return true
}

// problem returns the ledger's model, in which a removed column is empty.
func (e *editor) problem() *lp.Problem {
	p := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}}
	for _, limits := range e.rows {
		p.RowLower = append(p.RowLower, limits.Lower)
		p.RowUpper = append(p.RowUpper, limits.Upper)
	}
	for _, c := range e.columns {
		if c.removed {
			c = new(ledgerColumn)
		}
		for _, i := range slices.Sorted(maps.Keys(c.entries)) {
			if c.entries[i] != 0 {
				p.Index = append(p.Index, int32(i))
				p.Value = append(p.Value, c.entries[i])
			}
		}
		p.Start = append(p.Start, int32(len(p.Index)))
		p.Cost = append(p.Cost, c.cost)
		p.Lower = append(p.Lower, c.bounds.Lower)
		p.Upper = append(p.Upper, c.bounds.Upper)
	}
	return p
}

// settle puts every bad number right, and may make a mistake that is reported once.
func (e *editor) settle(t *testing.T) {
	for e.mendOne() {
	}
	if e.IntN(4) == 0 {
		e.blunder()
		plan, err := e.solver.Solve(t.Context())
		require.ErrorContains(t, err, "network: ")
		require.Nil(t, plan)
	}
}

// requireLedger solves, and holds the model and the answer against the ledger.
func (e *editor) requireLedger(t *testing.T) network.Status {
	p := e.problem()
	status, objective := lptest.Exact(p)
	again, err := e.solver.Solve(t.Context())
	require.NotNil(t, again, "%v", err)
	fresh, _ := solver.Solve(t.Context(), modelOf(p), solver.Options{})
	for _, s := range []*network.Solution{again, fresh} {
		require.Equal(t, status, s.Status)
		if status == network.Optimal {
			require.InDelta(t, objective, s.Objective, 1e-8*max(1, math.Abs(objective)))
		}
	}
	m := build(t, e.solver.Builder)
	require.NoError(t, solver.Check(m, again))
	for k, c := range e.columns {
		j := network.Column(k)
		require.Equal(t, c.bounds, m.Bounds(j))
		if c.name == "" {
			require.Equal(t, fmt.Sprint("x", k+1), m.ColumnName(j))
		} else {
			require.Equal(t, c.name, m.ColumnName(j))
		}
		if !c.removed {
			require.Equal(t, c.cost, m.Cost(j))
			require.ElementsMatch(t, modelOf(p).Entries(j), m.Entries(j))
		}
	}
	return status
}

func TestRandomEditsAndMistakesAgreeWithExactArithmetic(t *testing.T) {
	seen := map[network.Status]int{}
	for seed := range *models / 20 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			e := editor{Rand: rand.New(rand.NewPCG(uint64(seed), 21)), solver: solver.New(nil, solver.Options{})}
			e.nodes = 1 + e.IntN(6)
			for i := range e.nodes {
				e.rows = append(e.rows, e.limits())
				e.solver.AddNode("", e.rows[i])
			}
			for range 2 * e.nodes {
				e.addArc()
			}
			printed := map[*lp.Problem]string{}
			for range 12 {
				if e.hasBadNumber() && e.IntN(2) == 0 {
					for range 2 {
						_, err := e.solver.Solve(t.Context())
						require.ErrorContains(t, err, "NaN")
					}
				}
				e.settle(t)
				seen[e.requireLedger(t)]++
				p := (*lp.Sealed)(build(t, e.solver.Builder)).Open()
				printed[p] = fmt.Sprint(*p)
				for range 1 + e.IntN(5) {
					e.edit()
				}
			}
			for p, text := range printed {
				require.Equal(t, text, fmt.Sprint(*p), "an earlier model changed")
				for q := range printed {
					if &p.Start[0] == &q.Start[0] && p.Cols() == q.Cols() {
						require.Equal(t, p.Matrix, q.Matrix, "one start array means one matrix")
					}
				}
			}
		})
	}
	require.Len(t, seen, 3, "all three outcomes occur")
}

func (e *editor) hasBadNumber() bool {
	p := e.problem()
	return slices.ContainsFunc(slices.Concat(p.Value, p.Cost, p.Lower, p.Upper, p.RowLower, p.RowUpper), math.IsNaN) ||
		slices.ContainsFunc(e.columns, func(c *ledgerColumn) bool { return c.badGain && !c.removed })
}
