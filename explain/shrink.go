package explain

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/network"
	"github.com/sideflow/sideflow/solver"
)

const (
	// The deletion filter solves once for each row, so it is kept for conflicts
	// of at most so many rows, and so many rows times nonzeros.
	mostFilteredRows = 200
	mostFilterWork   = 1_000_000
	peelingPasses    = 4
)

// shrinker looks for multipliers with fewer nonzeros that still prove infeasibility.
type shrinker struct {
	model
	ledger *ledger
	best   []float64
}

func (m model) shrink(ctx context.Context, y []float64) []float64 {
	s := &shrinker{model: m, best: y}
	if ctx.Err() == nil {
		s.ledger = newLedger(m.Problem)
	}
	filter := func() { s.filterByDeletion(ctx) }
	// Level sets come last again, since equal multipliers make the plainest sentence.
	for _, step := range []func(){
		s.trySingleRows, s.tryLevelSets, s.tryConnectedParts, s.peel, s.tryConnectedParts, filter, s.tryLevelSets,
	} {
		if ctx.Err() != nil || len(support(s.best)) == 1 {
			break
		}
		step()
	}
	return s.best
}

func support(y []float64) (rows []int) {
	for i, multiplier := range y {
		if multiplier != 0 {
			rows = append(rows, i)
		}
	}
	return rows
}

// offer keeps a copy of y if it is a proof, and no larger than the best.
func (s *shrinker) offer(y []float64) bool {
	ok := len(support(y)) <= len(support(s.best)) && proves(s.Problem, y)
	if ok {
		s.best = slices.Clone(y)
	}
	return ok
}

func (s *shrinker) trySingleRows() {
	l := s.ledger
	l.reset()
	for i := range s.Rows() {
		for _, sign := range [...]float64{-1, 1} {
			l.set(i, sign)
			if l.conflicts() {
				s.offer(l.y)
				return
			}
			l.set(i, 0)
		}
	}
}

// tryLevelSets tries the rows with the largest multipliers, and then the nodes
// above or below each level with equal ones. In a pure network one of those
// cuts is always a proof.
func (s *shrinker) tryLevelSets() {
	y := s.best
	order := support(y)
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(math.Abs(y[b]), math.Abs(y[a])) })
	s.tryPrefixes(order, func(i int) float64 { return y[i] })

	order = order[:0]
	for i := range y {
		if !s.side[i] {
			order = append(order, i)
		}
	}
	slices.SortStableFunc(order, func(a, b int) int { return cmp.Compare(y[b], y[a]) })
	s.tryPrefixes(order, func(int) float64 { return 1 })
	slices.Reverse(order)
	s.tryPrefixes(order, func(int) float64 { return -1 })
}

func (s *shrinker) tryPrefixes(order []int, multiplier func(int) float64) {
	s.ledger.reset()
	for _, i := range order[:min(len(order), len(support(s.best)))] {
		s.ledger.set(i, multiplier(i))
		if s.ledger.conflicts() {
			s.offer(s.ledger.y)
			return
		}
	}
}

// tryConnectedParts splits the rows into parts that share no column. The margin
// is the sum of theirs, so one of them is a proof.
func (s *shrinker) tryConnectedParts() {
	y := s.best
	l := s.ledger
	l.reset()
	seenRow, seenColumn := make([]bool, s.Rows()), make([]bool, s.Cols())
	var smallest []int
	for _, first := range support(y) {
		if seenRow[first] {
			continue
		}
		part := s.connectedPart(first, seenRow, seenColumn)
		for _, i := range part {
			l.set(i, y[i])
		}
		if l.conflicts() && (smallest == nil || len(part) < len(smallest)) {
			smallest = part
		}
		for _, i := range part {
			l.set(i, 0)
		}
	}
	kept := make([]float64, len(y))
	for _, i := range smallest {
		kept[i] = y[i]
	}
	s.offer(kept)
}

func (s *shrinker) connectedPart(first int, seenRow, seenColumn []bool) []int {
	part := []int{first}
	seenRow[first] = true
	for next := 0; next < len(part); next++ {
		columns, _ := s.ledger.byRow.Column(part[next])
		for _, j := range columns {
			if seenColumn[j] {
				continue
			}
			seenColumn[j] = true
			rows, _ := s.Column(int(j))
			for _, i := range rows {
				if s.best[i] != 0 && !seenRow[i] {
					seenRow[i] = true
					part = append(part, int(i))
				}
			}
		}
	}
	return part
}

// peel drops each row that the margin can spare.
func (s *shrinker) peel() {
	l := s.ledger
	for range peelingPasses {
		rows := support(s.best)
		l.reset()
		for _, i := range rows {
			l.set(i, s.best[i])
		}
		for _, i := range rows {
			l.set(i, 0)
			if !l.conflicts() {
				l.set(i, s.best[i])
			}
		}
		if len(support(l.y)) == len(rows) || !s.offer(l.y) {
			return
		}
	}
}

// filterByDeletion drops each row without which the rest are still infeasible.
// Unlike peeling it finds new multipliers, so every row that stays is needed.
func (s *shrinker) filterByDeletion(ctx context.Context) {
	rows := support(s.best)
	if len(rows) > mostFilteredRows {
		return
	}
	part := s.restrictTo(rows)
	if len(rows)*len(part.Index) > mostFilterWork {
		return
	}
	var found []float64
	for k := range rows {
		if ctx.Err() != nil || found != nil && found[k] == 0 {
			continue
		}
		trial := *part
		trial.RowLower = slices.Clone(part.RowLower)
		trial.RowUpper = slices.Clone(part.RowUpper)
		for n := range rows {
			if n == k || found != nil && found[n] == 0 {
				trial.RowLower[n], trial.RowUpper[n] = math.Inf(-1), math.Inf(1)
			}
		}
		answer, _ := solver.Solve(ctx, (*network.Model)(lp.Seal(&trial)), solver.Options{Threads: 1})
		if answer != nil && answer.Status == network.Infeasible && answer.Certificate.Rows != nil {
			found = answer.Certificate.Rows
		}
	}
	y := make([]float64, s.Rows())
	for k, multiplier := range found {
		y[rows[k]] = multiplier
	}
	s.offer(y)
}

// restrictTo returns the problem of only these rows and their columns, without costs.
func (m model) restrictTo(rows []int) *lp.Problem {
	part := &lp.Problem{Matrix: lp.Matrix{Start: []int32{0}}}
	place := make([]int32, m.Rows()) // counted from 1
	for k, i := range rows {
		place[i] = int32(k + 1)
		part.RowLower = append(part.RowLower, m.RowLower[i])
		part.RowUpper = append(part.RowUpper, m.RowUpper[i])
	}
	for j := range m.Cols() {
		index, coefficients := m.Column(j)
		for k, i := range index {
			if place[i] > 0 {
				part.Index = append(part.Index, place[i]-1)
				part.Value = append(part.Value, coefficients[k])
			}
		}
		if end := int32(len(part.Index)); end > part.Start[part.Cols()] {
			part.Start = append(part.Start, end)
			part.Cost = append(part.Cost, 0)
			part.Lower = append(part.Lower, m.Lower[j])
			part.Upper = append(part.Upper, m.Upper[j])
		}
	}
	return part
}
