package textio

import (
	"bytes"
	"encoding/binary"
	"hash/maphash"
	"math/bits"

	"github.com/sideflow/sideflow/internal/lp"
	"github.com/sideflow/sideflow/internal/sys/mem"
)

// inlineName is the longest name that a Key holds whole. Looking one up touches
// a single cache line, where a longer one must also be compared with its text.
const inlineName = 11

// longName marks the Key of a name that is not inline.
const longName = 0xff << 24

// The hash is seeded afresh in each process, so that no file can be made to
// collide. No result depends on it.
var (
	textSeed = maphash.MakeSeed()
	keySeed  = maphash.String(textSeed, "key")
)

// Key stands for a name in an Index: a short name itself, or a long one's hash.
type Key struct {
	head  uint64 // the first 8 bytes
	tail  uint32 // the next 3 and the length, or longName
	entry int32  // in a slot, the name's number plus 1; 0 if the slot is free
}

// KeyOf returns the key of a name.
func KeyOf(name []byte) Key {
	n := uint(len(name))
	if n > inlineName {
		return Key{head: maphash.Bytes(textSeed, name), tail: longName}
	}
	if cap(name) < 12 {
		var padded [12]byte
		name = padded[:copy(padded[:], name)]
	}
	// Two loads and two masks beat a loop over the bytes.
	head := binary.LittleEndian.Uint64(name[:8]) & (1<<(8*n) - 1)
	tail := binary.LittleEndian.Uint32(name[8:12]) & (1<<(8*(max(n, 8)-8)) - 1)
	return Key{head: head, tail: tail | uint32(n)<<24}
}

func (k Key) hash() uint64 {
	high, low := bits.Mul64(k.head^keySeed, (uint64(k.tail)<<32|uint64(k.tail))^0x9e3779b97f4a7c15)
	return (high ^ low) * 0xd6e8feb86659fd93
}

// Index finds a name's number in a list of names, with no allocation for each.
type Index struct {
	names  *lp.Names
	slots  []Key // open addressing; the length is a power of two
	shift  uint  // turns a hash into a slot's position
	used   int
	repeat int
	sink   int32 // keeps Prefetch's loads from being compiled away
}

// NewIndex returns an index of names. Of the names already there, the empty ones
// are left out, and of equal ones the first counts. From now on only empty names,
// and repeats, may join the list other than through Add.
func NewIndex(names *lp.Names) *Index {
	x := &Index{names: names}
	x.resize(len(names.End))
	var batch [64]Key
	for first := 0; first < len(names.End); first += len(batch) {
		keys := batch[:min(len(batch), len(names.End)-first)]
		for k := range keys {
			keys[k] = KeyOf(names.Given(first + k))
		}
		x.Prefetch(keys)
		for k, key := range keys {
			name := names.Given(first + k)
			if len(name) == 0 {
				continue
			}
			if slot := x.slot(key, name); slot.entry == 0 {
				x.occupy(slot, key, first+k)
			} else if x.repeat == 0 {
				x.repeat = first + k
			}
		}
	}
	return x
}

// FirstRepeat returns the first name given to NewIndex that equals an earlier
// one, and whether there is any.
func (x *Index) FirstRepeat() (int, bool) { return x.repeat, x.repeat > 0 }

// Find returns the number of a name, and whether it is in the list.
func (x *Index) Find(name []byte) (int, bool) { return x.FindKey(KeyOf(name), name) }

// FindKey is Find for a name whose key is known.
func (x *Index) FindKey(key Key, name []byte) (int, bool) {
	entry := x.slot(key, name).entry
	return int(entry) - 1, entry != 0
}

// Prefetch draws the slots of keys into the cache. Its loads do not wait for
// each other, so in a large index a batch costs little more than one miss.
func (x *Index) Prefetch(keys []Key) {
	var sum int32
	for _, key := range keys {
		sum += x.slots[key.hash()>>(x.shift&63)].entry
	}
	x.sink = sum
}

// Add returns the number of a name, first appending it to the list if it is
// new, which added reports. See CheckRoom for the limits.
func (x *Index) Add(name []byte) (number int, added bool) {
	key := KeyOf(name)
	slot := x.slot(key, name)
	if slot.entry != 0 {
		return int(slot.entry) - 1, false
	}
	number = len(x.names.End)
	x.names.Text = mem.Grow(x.names.Text, len(name))
	x.names.End = mem.Grow(x.names.End, 1)
	x.names.Append(name)
	x.occupy(slot, key, number)
	return number, true
}

// slot returns the slot that holds a name, or the free one where it belongs.
func (x *Index) slot(key Key, name []byte) *Key {
	for at := int(key.hash() >> (x.shift & 63)); ; at = (at + 1) & (len(x.slots) - 1) {
		slot := &x.slots[at]
		if slot.entry == 0 || slot.head == key.head && slot.tail == key.tail &&
			(key.tail != longName || bytes.Equal(name, x.names.Given(int(slot.entry)-1))) {
			return slot
		}
	}
}

func (x *Index) occupy(slot *Key, key Key, number int) {
	key.entry = int32(number + 1)
	*slot = key
	x.used++
	if x.used > len(x.slots)/8*5 || x.used < 1<<15 && x.used > len(x.slots)/16*5 {
		x.resize(x.used)
	}
}

// resize makes room for count names, filling at most five slots in eight.
func (x *Index) resize(count int) {
	old := x.slots
	width := bits.Len(uint(count/5*8 + 8))
	if count < 1<<15 {
		width++ // while it fits the cache, a sparser table saves probes
	}
	x.slots = mem.Make[Key](int(1) << width)
	x.shift = uint(64 - width)
	for _, key := range old {
		if key.entry == 0 {
			continue
		}
		at := int(key.hash() >> x.shift)
		for x.slots[at].entry != 0 {
			at = (at + 1) & (len(x.slots) - 1)
		}
		x.slots[at] = key
	}
}
