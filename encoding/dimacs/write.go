package dimacs

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"math"
	"strconv"

	"github.com/sideflow/sideflow/encoding/internal/textio"
	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/lp/arcs"
	"github.com/sideflow/sideflow/network"
)

// Write writes m as the kind of problem that opts names. If m is not such a
// problem, it writes nothing and says why. Names give way to numbers, with a
// warning. An arc with no capacity gets one too large to matter, which a comment
// declares so that Read finds none again.
func Write(w io.Writer, m *network.Model, opts Options) error {
	p := (*lp.Sealed)(m).Open()
	d := writer{p: p, kind: opts.Kind, source: arcs.None, sink: arcs.None, noCapacity: ampleCapacity(p)}
	if err := d.check(); err != nil {
		return fmt.Errorf("DIMACS %v cannot hold this model: %w", d.kind, err)
	}
	if opts.Warn != nil && len(p.RowNames.Text)+len(p.ColNames.Text) > 0 {
		opts.Warn("DIMACS has no names: nodes and arcs are numbered in the model's order")
	}
	out := bufio.NewWriterSize(w, 1<<16)
	// A bufio.Writer keeps its first error for Flush.
	if !math.IsInf(d.noCapacity, 1) {
		_, _ = fmt.Fprintf(out, "%s%.0f\n", noCapacityComment, d.noCapacity)
	}
	_, _ = fmt.Fprintf(out, "p %v %d %d\n", d.kind, p.Rows(), p.Cols())
	for i := range p.Rows() {
		_, _ = out.Write(d.appendNode(out.AvailableBuffer(), int32(i)))
	}
	for j := range p.Cols() {
		if _, err := out.Write(d.appendArc(out.AvailableBuffer(), j)); err != nil {
			return err
		}
	}
	return out.Flush()
}

type writer struct {
	p            *lp.Problem
	kind         Kind
	source, sink int32   // of a maximum flow, found by check
	noCapacity   float64 // what is written for none
}

func (d *writer) check() error {
	p := d.p
	switch {
	case p.Maximize && d.kind != Max:
		return errors.New("it maximises")
	case !p.Maximize && d.kind == Max:
		return errors.New("it minimises")
	case p.Links != nil:
		return errors.New("it has fixed costs")
	case p.Offset != 0:
		return errors.New("its objective has a constant")
	}
	for i := range p.Rows() {
		if err := d.checkNode(int32(i)); err != nil {
			return fmt.Errorf("row %s %w", p.RowName(i), err)
		}
	}
	if d.kind == Max && (d.source == arcs.None || d.sink == arcs.None) {
		return errors.New("it has no source or no sink")
	}
	for j := range p.Cols() {
		if err := d.checkArc(j); err != nil {
			return fmt.Errorf("column %s %w", p.ColName(j), err)
		}
	}
	return nil
}

func (d *writer) checkNode(i int32) error {
	lower, upper := d.p.RowLower[i], d.p.RowUpper[i]
	switch {
	case d.p.SideRow != nil && d.p.SideRow[i]:
		return errors.New("is a side row")
	case d.kind == Min && lower != upper:
		return errors.New("is not an equation")
	case d.kind == Assignment && !d.isLeft(i) && (lower != -1 || upper < 0):
		return errors.New("neither supplies 1 nor takes at most 1")
	case d.kind != Max || (lower == 0 && upper == 0):
	case lower == 0 && math.IsInf(upper, 1) && d.source == arcs.None:
		d.source = i
	case upper == 0 && math.IsInf(lower, -1) && d.sink == arcs.None:
		d.sink = i
	default:
		return errors.New("is not the source, the sink or a node without supply")
	}
	return nil
}

func (d *writer) isLeft(i int32) bool { return d.p.RowLower[i] == 1 && d.p.RowUpper[i] == 1 }

func (d *writer) checkArc(j int) error {
	p := d.p
	a, ok := d.arc(j)
	switch {
	case p.IsWhole(j):
		return errors.New("must be whole")
	case !ok:
		return errors.New("is not an arc between two nodes")
	case a.Takes != 1 || a.Delivers != 1:
		return errors.New("has a gain, or a coefficient other than 1 and -1")
	case p.Lower[j] >= 0 && p.Upper[j] == -1:
		return errors.New("has a capacity of -1, which would read as none")
	case d.kind != Min && p.Lower[j] != 0:
		return errors.New("has a lower bound")
	case d.kind == Max && p.Cost[j] != flowValueCost(a.Tail, a.Head, d.source):
		return errors.New("has a cost")
	case d.kind == Assignment && (!d.isLeft(a.Tail) || d.isLeft(a.Head) || p.Upper[j] < 1):
		return errors.New("is not an open arc from a left node to a right node")
	}
	return nil
}

// arc returns column j's two ends. An empty column is a loop on the first node.
func (d *writer) arc(j int) (arcs.Arc, bool) {
	a, ok := arcs.Of(d.p, nil, j)
	if ok && a.Tail == arcs.None && a.Head == arcs.None {
		return arcs.Arc{Takes: 1, Delivers: 1}, d.p.Rows() > 0
	}
	return a, ok && a.Tail != arcs.None && a.Head != arcs.None
}

func (d *writer) appendNode(line []byte, i int32) []byte {
	supply := d.p.RowLower[i]
	switch {
	case d.kind == Min && supply != 0:
		line = appendNumbers(appendNodes(line, 'n', i), supply)
	case d.kind == Assignment && d.isLeft(i):
		line = appendNodes(line, 'n', i)
	case i == d.source:
		line = append(appendNodes(line, 'n', i), " s"...)
	case i == d.sink:
		line = append(appendNodes(line, 'n', i), " t"...)
	default:
		return line
	}
	return append(line, '\n')
}

func (d *writer) appendArc(line []byte, j int) []byte {
	p := d.p
	a, _ := d.arc(j)
	line = appendNodes(line, 'a', a.Tail, a.Head)
	capacity := min(p.Upper[j], d.noCapacity)
	switch d.kind {
	case Max:
		line = appendNumbers(line, capacity)
	case Assignment:
		line = appendNumbers(line, p.Cost[j])
	default:
		line = appendNumbers(line, p.Lower[j], capacity, p.Cost[j])
	}
	return append(line, '\n')
}

func appendNodes(line []byte, letter byte, nodes ...int32) []byte {
	line = append(line, letter)
	for _, i := range nodes {
		line = strconv.AppendInt(append(line, ' '), int64(i)+1, 10)
	}
	return line
}

func appendNumbers(line []byte, numbers ...float64) []byte {
	for _, x := range numbers {
		line = append(line, ' ')
		if x == math.Trunc(x) && math.Abs(x) < 1<<63 {
			// Most readers of the format take integers only, with no exponent.
			line = strconv.AppendInt(line, int64(x), 10)
		} else {
			line = textio.AppendFloat(line, x)
		}
	}
	return line
}
