package graphs

import (
	"strconv"

	"gonum.org/v1/gonum/graph"
	"gonum.org/v1/gonum/graph/encoding"

	"github.com/sideflow/sideflow/network"
)

// Line is the type of a [Graph]'s lines: an arc, or the way back along one.
type Line struct {
	Column network.Column
	// Backward reports that the line runs from the arc's head to its tail.
	Backward bool
	// Capacity is the most that may leave From, and Gain what reaches To for each
	// unit that does. In a residual network, Capacity is the room that is left.
	Capacity, Gain float64

	from, to graph.Node
	weight   float64
}

// ID returns the column, or -1 minus the column for a backward line.
func (l Line) ID() int64 {
	if l.Backward {
		return -1 - int64(l.Column)
	}
	return int64(l.Column)
}

// From returns the node that the line leaves.
func (l Line) From() graph.Node { return l.from }

// To returns the node that the line reaches.
func (l Line) To() graph.Node { return l.to }

// Weight returns a cost or a flow, as the function that made the graph describes.
func (l Line) Weight() float64 { return l.weight }

// ReversedLine returns the line with its ends swapped and all else the same.
func (l Line) ReversedLine() graph.Line {
	l.from, l.to = l.to, l.from
	return l
}

// Attributes labels the line with its weight, for encoding/dot.
func (l Line) Attributes() []encoding.Attribute {
	return []encoding.Attribute{{Key: "label", Value: strconv.FormatFloat(l.weight, 'g', 6, 64)}}
}

type node struct {
	row  network.Row
	name string
}

func (n node) ID() int64      { return int64(n.row) }
func (n node) String() string { return n.name }

// DOTID always quotes, or gonum would pass a name in angle brackets on as HTML.
func (n node) DOTID() string { return strconv.Quote(n.name) }
