package textio

import "github.com/sideflow/sideflow/internal/sys/mem"

// Pile collects a list of unknown length in blocks. Each entry is copied once,
// into a slice with no spare room, which suits a model's largest arrays.
type Pile[T any] struct {
	full [][]T
	last []T
	held int // the entries in full
}

// Push adds an entry.
func (p *Pile[T]) Push(entry T) {
	if len(p.last) == cap(p.last) {
		p.addBlock()
	}
	p.last = append(p.last, entry)
}

func (p *Pile[T]) addBlock() {
	p.held = p.Len()
	p.full = append(p.full, p.last)
	p.last = mem.Make[T](min(max(p.held, 64), 1<<15))[:0]
}

// Len returns the number of entries.
func (p *Pile[T]) Len() int { return p.held + len(p.last) }

// Take returns the entries and empties the pile.
func (p *Pile[T]) Take() []T {
	list := mem.Make[T](p.Len())[:0]
	for _, block := range p.full {
		list = append(list, block...)
	}
	list = append(list, p.last...)
	*p = Pile[T]{}
	return list
}
