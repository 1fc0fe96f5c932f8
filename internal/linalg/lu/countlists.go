package lu

// countLists files rows, or columns, in doubly linked lists by their number of
// entries. Those with no entries are in no list.
type countLists struct {
	first []int32 // by count
	links []link
}

type link struct {
	previous, next int32
	count          int32 // which list it is in; zero for none
}

func (l *countLists) reset(items, maxCount int) {
	l.first = allNone(l.first, maxCount+1)
	l.links = zeroed(l.links, items)
}

// file moves item to the list for count, or out of the lists if that is zero.
func (l *countLists) file(item, count int32) {
	old := l.links[item]
	if old.count != 0 {
		if old.previous == none {
			l.first[old.count] = old.next
		} else {
			l.links[old.previous].next = old.next
		}
		if old.next != none {
			l.links[old.next].previous = old.previous
		}
	}
	next := l.first[count]
	l.links[item] = link{none, next, count}
	if count != 0 {
		l.first[count] = item
		if next != none {
			l.links[next].previous = item
		}
	}
}
