package integer

import (
	"cmp"
	"slices"

	"github.com/sideflow/sideflow/internal/integer/cuts"
	"github.com/sideflow/sideflow/internal/lp"
)

// pooled is a cut that is active, or is kept in case it is violated again.
type pooled struct {
	*cuts.Cut
	// idle counts the reviews since it was last tight or violated.
	idle int
	// row is its index in the relaxation, if it is active, and otherwise zero.
	row   int32
	depth float64
}

// cut adds cuts that x violates to the relaxation, from the pool and, if anew is set, from
// the separator. It retires the idle ones, and reports whether it added any.
func (s *search) cut(anew bool, patience int) bool {
	if anew {
		s.separate()
	}
	chosen := s.chooseCuts()
	if len(chosen) == 0 {
		return false
	}
	s.retireCuts(patience, true)
	s.activate(chosen)
	return true
}

func (s *search) activate(chosen []*pooled) {
	first := len(s.rows)
	for _, c := range chosen {
		c.row, c.idle = int32(len(s.rows)), 0
		s.rows = append(s.rows, c.Row)
	}
	s.active = append(s.active, chosen...)
	s.engine.AddRows(s.rows[first:])
	s.pool = slices.DeleteFunc(s.pool, func(c *pooled) bool { return c.row > 0 })
}

// outline is a basis of the relaxation, in a form that outlasts changes to its cuts.
type outline struct {
	columns, tightRows []int32
	tightCuts          []*pooled
}

func (o *outline) bytes() int { return 4*(len(o.columns)+len(o.tightRows)) + 8*len(o.tightCuts) }

func (s *search) outline() *outline {
	s.scratch.columns, s.scratch.tightRows = s.engine.Outline(s.scratch.columns[:0], s.scratch.tightRows[:0])
	o := &outline{columns: slices.Clone(s.scratch.columns), tightRows: make([]int32, 0, len(s.scratch.tightRows))}
	for _, i := range s.scratch.tightRows {
		if k := int(i) - s.model.Rows(); k >= 0 {
			o.tightCuts = append(o.tightCuts, s.active[k])
		} else {
			o.tightRows = append(o.tightRows, i)
		}
	}
	return o
}

// resume goes back to an outline's basis, with the cuts that it needs.
func (s *search) resume(o *outline) {
	retired := slices.DeleteFunc(slices.Clone(o.tightCuts), func(c *pooled) bool { return c.row > 0 })
	if len(retired) > 0 {
		s.activate(retired)
	}
	rows := slices.Clone(o.tightRows)
	for _, c := range o.tightCuts {
		rows = append(rows, c.row)
	}
	s.engine.Adopt(o.columns, rows)
	s.retireCuts(treePatience, len(retired) > 0)
}

func (s *search) separate() {
	if s.separator == nil {
		s.separator = cuts.New(s.model, s.Watch.Stopped)
	}
	at := cuts.Point{X: s.x, Lower: s.global.Lower, Upper: s.global.Upper, Rows: s.rows, Isolate: s.engine.Isolate}
	for _, c := range s.separator.Separate(at) {
		s.pool = append(s.pool, &pooled{Cut: c})
		if s.onCut != nil {
			s.show(c.Row)
		}
	}
}

func (s *search) show(cut lp.Row) {
	lower, upper := slices.Clone(s.values), slices.Clone(s.values)
	for j, original := range s.origin {
		lower[original], upper[original] = s.global.Lower[j], s.global.Upper[j]
	}
	cut.Index = pick(s.origin, cut.Index)
	s.onCut(cut, lower, upper)
}

// chooseCuts takes from the pool the deepest cuts, passing over any that is nearly parallel
// to a deeper one, and drops those that have long been of no use.
func (s *search) chooseCuts() (chosen []*pooled) {
	var violated []*pooled
	for _, c := range s.pool {
		c.depth = c.Depth(s.x)
		c.idle++
		if c.depth > leastDepth {
			violated = append(violated, c)
		}
	}
	slices.SortStableFunc(violated, func(a, b *pooled) int { return cmp.Compare(b.depth, a.depth) })
	// uses lists, by column, its coefficients in the chosen cuts, each of length 1.
	type use struct {
		cut   int
		value float64
	}
	uses := make([][]use, s.model.Cols())
	var cosines []float64
	entries := 0
	for _, c := range violated {
		if len(chosen) >= leastCuts+s.model.Rows()/2 || entries > leastEntries+len(s.model.Index) {
			break
		}
		clear(cosines)
		for k, j := range c.Index {
			for _, u := range uses[j] {
				cosines[u.cut] += u.value * c.Value[k]
			}
		}
		if len(chosen) > 0 && slices.Max(cosines) > maxCosine*c.Norm {
			if slices.Max(cosines) > 0.999*c.Norm {
				c.idle = poolPatience + 1 // a copy
			}
			continue
		}
		for k, j := range c.Index {
			uses[j] = append(uses[j], use{len(chosen), c.Value[k] / c.Norm})
		}
		c.idle = 0
		chosen = append(chosen, c)
		cosines = append(cosines, 0)
		entries += len(c.Index)
	}
	s.pool = slices.DeleteFunc(s.pool, func(c *pooled) bool { return c.idle > poolPatience })
	if len(s.pool) > maxPool {
		s.pool = slices.Delete(s.pool, 0, len(s.pool)-maxPool)
	}
	return chosen
}

// noteTightCuts keeps the cuts that the last optimum leans on from being retired.
func (s *search) noteTightCuts() {
	for k, c := range s.active {
		if !s.engine.Slack(int32(s.model.Rows() + k)) {
			c.idle = 0
		}
	}
}

// retireCuts moves to the pool the cuts that were slack at more than so many reviews in a
// row. Unless the engine is about to be reshaped anyway, it waits until they are many.
func (s *search) retireCuts(patience int, reshaping bool) {
	first := s.model.Rows()
	marked := make([]bool, len(s.rows))
	count := 0
	for k, c := range s.active {
		c.idle++
		if !s.engine.Slack(int32(first + k)) {
			c.idle = 0
		}
		if c.idle > patience {
			marked[first+k] = true
			count++
		}
	}
	if count == 0 || !reshaping && patience > 0 && 4*count < len(s.active) {
		return
	}
	s.engine.RemoveRows(marked)
	kept := s.active[:0]
	s.rows = s.rows[:first]
	for k, c := range s.active {
		if marked[first+k] {
			c.row, c.idle = 0, 0
			s.pool = append(s.pool, c)
		} else {
			c.row = int32(len(s.rows))
			kept = append(kept, c)
			s.rows = append(s.rows, c.Row)
		}
	}
	s.active = kept
}
