package lp

import "strconv"

// Names is a packed list of names. An entry that is empty, or past the end,
// goes by Prefix and its number counted from 1.
type Names struct {
	Prefix string
	Text   []byte
	End    []uint32 // name i is Text[End[i-1]:End[i]]
}

// Append adds a name to the end of the list.
func (n *Names) Append(name []byte) {
	n.Text = append(n.Text, name...)
	n.End = append(n.End, uint32(len(n.Text)))
}

// Given returns the name stored for entry i, without copying; it may be empty.
func (n *Names) Given(i int) []byte {
	switch {
	case i >= len(n.End):
		return nil
	case i == 0:
		return n.Text[:n.End[0]]
	}
	return n.Text[n.End[i-1]:n.End[i]]
}

// Get returns entry i's name, or its default name.
func (n *Names) Get(i int) string {
	if name := n.Given(i); len(name) > 0 {
		return string(name)
	}
	return n.Prefix + strconv.Itoa(i+1)
}
