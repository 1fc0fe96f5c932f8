package dimacs

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/internal/sys/mem"
	"github.com/sideflow/sideflow/network"
)

// Read reads a "min", "max" or "asn" file. An error names the line and the cause.
func Read(r io.Reader, opts Options) (*network.Model, error) {
	lines := textio.NewLines(r)
	d := reader{source: arcs.None, sink: arcs.None, noCapacity: math.Inf(1), warner: textio.Warner{Warn: opts.Warn}}
	d.p.Start = []int32{0}
	d.p.ColNames.Prefix = "a"
	err := textio.Scan(lines, scanPlainArc, func(line []byte, plain *plainArc) error {
		if d.addPlainArc(plain) {
			return nil
		}
		if err := d.readLine(line, lines.Number()); err != nil {
			return lines.Errorf("%v", err)
		}
		return nil
	})
	if err != nil {
		return nil, err
	}
	if err := lines.Err(); err != nil {
		return nil, err
	}
	if err := d.finish(lines.Number()); err != nil {
		return nil, err
	}
	return (*network.Model)(lp.Seal(&d.p)), nil
}

type reader struct {
	p      lp.Problem
	warner textio.Warner

	headerLine  int // 0 until the "p" line
	kind        Kind
	nodes, arcs int     // as declared
	noCapacity  float64 // the capacity that stands for none

	// The "n" lines wait here: rows are made last, once the file has shown
	// that it is as large as its header says.
	supplies     []supply
	source, sink int32          // of a maximum flow
	left         map[int32]bool // of an assignment
}

type supply struct {
	node   int32
	line   int
	amount float64
}

func (d *reader) readLine(line []byte, number int) error {
	f := fields{rest: line}
	word := f.word()
	if len(word) == 0 || word[0]|0x20 == 'c' || word[0] == '#' {
		if value, found := declaredNoCapacity(line); found {
			d.noCapacity = value
		}
		return nil
	}
	letter := word[0] | 0x20
	switch {
	case len(word) > 1 || (letter != 'a' && letter != 'n' && letter != 'p'):
		return fmt.Errorf("a line starts with c, p, n or a, not %.40q", word)
	case letter == 'p':
		d.readHeader(&f)
		d.headerLine = number
	case d.headerLine == 0:
		return errors.New(`the problem line, such as "p min NODES ARCS", must come first`)
	case letter == 'n':
		d.readNode(&f, number)
	default:
		d.readArc(&f)
	}
	if f.rounded != nil {
		d.warner.Oncef(number, "the integer %s is rounded to 53 binary digits", textio.Quote(f.rounded))
	}
	return f.finish()
}

func (d *reader) readHeader(f *fields) {
	if d.headerLine != 0 {
		f.failf("a second problem line; the first is line %d", d.headerLine)
	}
	switch word := f.word(); strings.ToLower(string(word)) {
	case "min":
		d.kind = Min
	case "max":
		d.kind = Max
		d.p.Maximize = true
	case "asn":
		d.kind = Assignment
		d.left = map[int32]bool{}
	default:
		f.failf("the problem type %.40q is not min, max or asn", word)
	}
	d.nodes = f.integer("node count", 0, textio.MaxCount)
	d.arcs = f.integer("arc count", 0, textio.MaxCount)
}

func (d *reader) readNode(f *fields, line int) {
	node := int32(f.integer("node", 1, d.nodes) - 1)
	if d.kind != Min && d.p.Cols() > 0 {
		f.failf("node lines must come before the arcs")
	}
	switch d.kind {
	case Min:
		d.supplies = append(d.supplies, supply{node, line, f.finite("supply")})
	case Assignment:
		d.supplies = append(d.supplies, supply{node, line, 1})
		d.left[node] = true
	case Max:
		d.readTerminal(f, node)
	}
}

func (d *reader) readTerminal(f *fields, node int32) {
	terminal := &d.source
	what := "source"
	switch word := f.word(); string(word) {
	case "s", "S":
	case "t", "T":
		terminal = &d.sink
		what = "sink"
	default:
		f.failf("a node is marked s or t, not %.40q", word)
	}
	if *terminal != arcs.None {
		f.failf("a second %s", what)
	}
	*terminal = node
	if d.source == d.sink {
		f.failf("node %d is both the source and the sink", node+1)
	}
}

func (d *reader) readArc(f *fields) {
	tail := int32(f.integer("tail node", 1, d.nodes) - 1)
	head := int32(f.integer("head node", 1, d.nodes) - 1)
	var lower, upper, cost float64
	switch d.kind {
	case Min:
		lower = f.bound("lower bound")
		upper = f.bound("capacity")
		cost = f.finite("cost")
	case Max:
		upper = f.bound("capacity")
		cost = flowValueCost(tail, head, d.source)
	case Assignment:
		upper = 1
		cost = f.finite("cost")
		if !d.left[tail] || d.left[head] {
			f.failf("an arc must go from a left node, one with an n line, to a right node")
		}
	}
	if !leavesFlow(lower, upper) {
		f.failf("a lower bound of inf or a capacity of -inf leaves no flow")
	}
	if d.p.Cols() == d.arcs {
		f.failf("more arcs than the %d that line %d declares", d.arcs, d.headerLine)
	}
	if f.err == nil {
		d.addArc(tail, head, lower, upper, cost)
	}
}

func leavesFlow(lower, upper float64) bool { return !math.IsInf(lower, 1) && !math.IsInf(upper, -1) }

func (d *reader) addArc(tail, head int32, lower, upper, cost float64) {
	p := &d.p
	if lower >= 0 && upper == -1 || upper == d.noCapacity {
		upper = math.Inf(1)
	}
	if p.Cols() == cap(p.Cost) {
		d.reserve()
	}
	arcs.AppendEntries(p, arcs.Arc{Tail: tail, Head: head, Takes: 1, Delivers: 1})
	p.Start = append(p.Start, int32(len(p.Index)))
	p.Cost = append(p.Cost, cost)
	p.Lower = append(p.Lower, lower)
	p.Upper = append(p.Upper, upper)
}

// reserve makes room for more arcs. Sizes are the declared count divided by a
// power of 16: the last is exact, the garbage is a fifteenth of it, and a false
// count gets at most 16 times what the file has delivered.
func (d *reader) reserve() {
	p := &d.p
	room := d.arcs
	for room/16 > max(p.Cols(), 256) {
		room /= 16
	}
	p.Start = withRoom(p.Start, room+1)
	p.Index = withRoom(p.Index, 2*room)
	p.Value = withRoom(p.Value, 2*room)
	p.Cost = withRoom(p.Cost, room)
	p.Lower = withRoom(p.Lower, room)
	p.Upper = withRoom(p.Upper, room)
}

func withRoom[T any](s []T, room int) []T { return append(mem.Make[T](room)[:0], s...) }

func (d *reader) finish(lastLine int) error {
	p := &d.p
	switch {
	case d.headerLine == 0:
		return textio.Errorf(lastLine, `no problem line, such as "p min NODES ARCS"`)
	case p.Cols() < d.arcs:
		return textio.Errorf(lastLine, "the file ends after %d of the %d arcs that line %d declares", p.Cols(), d.arcs, d.headerLine)
	case d.nodes-maxIdleNodes-len(d.supplies) > 2*d.arcs:
		return textio.Errorf(d.headerLine, "of the %d nodes declared, more than %d are on no line", d.nodes, maxIdleNodes)
	case d.kind == Max && (d.source == arcs.None || d.sink == arcs.None):
		return textio.Errorf(d.headerLine, `a maximum flow needs a source "n NODE s" and a sink "n NODE t"`)
	}
	p.RowLower = mem.Make[float64](d.nodes)
	p.RowUpper = mem.Make[float64](d.nodes)
	switch d.kind {
	case Max:
		p.RowUpper[d.source] = math.Inf(1)
		p.RowLower[d.sink] = math.Inf(-1)
	case Assignment:
		for i := range p.RowLower {
			p.RowLower[i], p.RowUpper[i] = -1, math.Inf(1)
		}
	}
	listed := mem.Make[bool](d.nodes)
	for _, s := range d.supplies {
		if listed[s.node] {
			first := slices.IndexFunc(d.supplies, func(t supply) bool { return t.node == s.node })
			return textio.Errorf(s.line, "node %d is already on line %d", s.node+1, d.supplies[first].line)
		}
		listed[s.node] = true
		p.RowLower[s.node], p.RowUpper[s.node] = s.amount, s.amount
	}
	return nil
}
