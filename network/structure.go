package network

import "github.com/sideflow/sideflow/internal/prepare/shape"

// Structure counts the network in a model. Each row is a node or a side row,
// and each column an arc or a side column.
type Structure struct {
	Nodes, Arcs, SideRows, SideColumns int
	// Pure reports that scaling and flipping rows and columns gives every arc
	// a gain of 1.
	Pure bool
}

// Structure finds the network in the model, in time about linear in its size.
// If the model declares side rows, its other rows are the nodes. Otherwise few
// side rows and side columns are chosen, from the matrix and the rows' ranges.
func (m *Model) Structure() Structure {
	p := m.problem()
	s := shape.Find(p, nil)
	return Structure{
		Nodes:       p.Rows() - s.SideRows,
		Arcs:        p.Cols() - s.SideCols,
		SideRows:    s.SideRows,
		SideColumns: s.SideCols,
		Pure:        s.Pure,
	}
}
