package network

import (
	"bytes"
	"cmp"
	"hash/maphash"
	"math"
	"math/bits"
	"slices"
	"strconv"
	"strings"

	"github.com/sideflow/sideflow/internal/lp"
)

// findName returns which of the count entries goes by name, or −1.
func findName(names *lp.Names, count int, name string) int {
	if name == "" {
		return -1
	}
	for i := range names.End {
		if string(names.Given(i)) == name {
			return i
		}
	}
	return findDefaultName(names, count, name)
}

// findDefaultName is findName among the entries that were given no name.
func findDefaultName(names *lp.Names, count int, name string) int {
	digits, ok := strings.CutPrefix(name, names.Prefix)
	if !ok || digits == "" || digits[0] < '1' || digits[0] > '9' {
		return -1
	}
	n, err := strconv.Atoi(digits)
	if err != nil || n > count || len(names.Given(n-1)) > 0 {
		return -1
	}
	return n - 1
}

// nameList holds a builder's names for its rows, or for its columns.
type nameList struct {
	lp.Names
	// checked counts the entries at the last seal, whose names are known to differ.
	checked int
	// dropped lists the entries that lose their names at the next seal.
	dropped []int
	// slots is a hash table of 1 + entry, at most half full, for the names of the
	// first indexed entries. A dropped name keeps its slot, and matches nothing.
	slots   []int32
	indexed int
}

var nameSeed = maphash.MakeSeed()

// editNames returns a list that goes on from a model's names for count entries.
func editNames(names lp.Names, count int) nameList {
	return nameList{Names: clipNames(names), checked: count}
}

func clipNames(n lp.Names) lp.Names {
	return lp.Names{Prefix: n.Prefix, Text: slices.Clip(n.Text), End: slices.Clip(n.End)}
}

// add names entry i, the newest. Unnamed entries take no room until a later one
// has a name.
func (n *nameList) add(i int, name string, m *mistakes) {
	if name == "" {
		return
	}
	if uint64(len(n.Text))+uint64(len(name)) > math.MaxUint32 {
		m.noteVoid("the model is too large: more than 4 GiB of names")
		return
	}
	for len(n.End) < i {
		n.Append(nil)
	}
	n.Append([]byte(name))
}

func (n *nameList) drop(i int) {
	if len(n.Given(i)) > 0 {
		n.dropped = append(n.dropped, i)
	}
}

// seal returns the names of count entries as a model holds them. A repeated name
// is noted and dropped, and the prefix grows until no default name is also a given one.
func (n *nameList) seal(count int, prefix, kind string, m *mistakes) lp.Names {
	if count > n.checked || count == 0 {
		n.Prefix = cmp.Or(n.Prefix, prefix)
	}
	if len(n.End) > 0 && (count > n.checked || len(n.dropped) > 0) {
		unnamed := n.eraseDropped()
		n.index(kind, m)
		unnamed = append(unnamed, n.eraseDropped()...)
		if n.mayClash(count, unnamed) {
			for clashes(&n.Names, count) {
				n.Prefix += "_"
			}
		}
	}
	n.checked = count
	return clipNames(n.Names)
}

// eraseDropped takes the dropped names out, in a copy, and returns their entries.
func (n *nameList) eraseDropped() []int {
	dropped := n.dropped
	if len(dropped) == 0 {
		return nil
	}
	n.dropped = nil
	slices.Sort(dropped)
	old := n.Names
	n.Text = roomyCopy[byte](nil, len(old.Text))
	n.End = roomyCopy[uint32](nil, len(old.End))
	rest := dropped
	for i := range old.End {
		if len(rest) > 0 && rest[0] == i {
			rest = rest[1:]
			n.Append(nil)
		} else {
			n.Append(old.Given(i))
		}
	}
	return dropped
}

// index brings the hash table up to date, and drops each new name that it holds already.
func (n *nameList) index(kind string, m *mistakes) {
	if 2*len(n.End) > len(n.slots) {
		n.slots = make([]int32, 1<<bits.Len(uint(2*len(n.End))))
		n.indexed = 0
	}
	for i := n.indexed; i < len(n.End); i++ {
		name := n.Given(i)
		if len(name) == 0 {
			continue
		}
		if slot := n.slot(name); *slot == 0 {
			*slot = int32(i + 1)
		} else if i >= n.checked {
			m.noteVoid("%s %d and %d are both named %q", kind, *slot-1, i, name)
			n.drop(i)
		}
	}
	n.indexed = len(n.End)
}

// slot returns the slot that holds a name, or else the empty one where it belongs.
func (n *nameList) slot(name []byte) *int32 {
	mask := uint64(len(n.slots) - 1)
	for at := maphash.Bytes(nameSeed, name); ; at++ {
		slot := &n.slots[at&mask]
		if *slot == 0 || bytes.Equal(n.Given(int(*slot-1)), name) {
			return slot
		}
	}
}

// mayClash reports whether a default name may have come to equal a given one,
// through the entries that are new or that were just unnamed.
func (n *nameList) mayClash(count int, unnamed []int) bool {
	if count-n.checked >= len(n.End) {
		return true // it is quicker to look at every given name
	}
	clash := func(i int) bool {
		if name := n.Given(i); len(name) > 0 {
			return findDefaultName(&n.Names, count, string(name)) >= 0
		}
		return *n.slot([]byte(n.Get(i))) != 0
	}
	for i := n.checked; i < count; i++ {
		if clash(i) {
			return true
		}
	}
	return slices.ContainsFunc(unnamed, clash)
}

func clashes(names *lp.Names, count int) bool {
	for i := range names.End {
		if findDefaultName(names, count, string(names.Given(i))) >= 0 {
			return true
		}
	}
	return false
}

// freshNames makes up names that a list does not hold yet.
type freshNames struct {
	list  *nameList
	taken map[string]bool
}

// take returns name, with as many underscores after it as make it new.
func (f *freshNames) take(name string) string {
	if f.taken == nil {
		f.taken = map[string]bool{}
		for i := range f.list.End {
			if given := f.list.Given(i); bytes.IndexByte(given, '(') >= 0 { // as in all that are made up
				f.taken[string(given)] = true
			}
		}
	}
	for f.taken[name] {
		name += "_"
	}
	f.taken[name] = true
	return name
}
