package tree

// Label is a way to reach a node.
type Label struct {
	Node, Arc int32
	Distance  float64
}

// Frontier holds the labels of a search for shortest paths, as a heap with the
// nearest first. It does without container/heap, whose calls would take most of the search.
type Frontier []Label

// Push adds a label.
func (f *Frontier) Push(x Label) {
	heap := append(*f, x)
	at := len(heap) - 1
	for at > 0 && x.Distance < heap[(at-1)/2].Distance {
		heap[at] = heap[(at-1)/2]
		at = (at - 1) / 2
	}
	heap[at] = x
	*f = heap
}

// Pop removes and returns the nearest label.
func (f *Frontier) Pop() Label {
	heap := *f
	last := len(*f) - 1
	nearest := heap[0]
	x := heap[last]
	at := 0
	for child := 1; child < last; child = 2*at + 1 {
		if child+1 < last && heap[child+1].Distance < heap[child].Distance {
			child++
		}
		if x.Distance <= heap[child].Distance {
			break
		}
		heap[at] = heap[child]
		at = child
	}
	heap[at] = x
	*f = heap[:last]
	return nearest
}
