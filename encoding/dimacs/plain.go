package dimacs

import "github.com/sideflow/sideflow/encoding/internal/textio"

// plainArc is the commonest line, an "a" and five numbers, which can be read without the
// lines before it.
type plainArc struct {
	lower, upper, cost float64
	tail, head         int32
	found              bool
}

func scanPlainArc(line []byte, a *plainArc) {
	a.found = false
	if len(line) < 2 || line[0] != 'a' || line[1] > ' ' {
		return
	}
	f := fields{rest: line[2:]}
	tail, tailOK := f.smallInteger()
	head, headOK := f.smallInteger()
	if !tailOK || !headOK || min(tail, head) < 1 || max(tail, head) > textio.MaxCount {
		return
	}
	a.tail, a.head = int32(tail-1), int32(head-1)
	a.lower = f.bound("")
	if len(f.rest) == 0 {
		return // as in a maximum flow or an assignment
	}
	a.upper = f.bound("")
	a.cost = f.finite("")
	a.found = f.finish() == nil && f.rounded == nil && leavesFlow(a.lower, a.upper)
}

// addPlainArc reports false, and leaves the line to readLine, unless all is in order.
func (d *reader) addPlainArc(a *plainArc) bool {
	if !a.found || d.p.Cols() == d.arcs || int(max(a.tail, a.head)) >= d.nodes || d.kind != Min {
		return false
	}
	d.addArc(a.tail, a.head, a.lower, a.upper, a.cost)
	return true
}
