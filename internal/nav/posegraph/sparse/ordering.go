package sparse

import (
	"container/heap"
	"slices"
)

// minimumDegree returns an order of elimination, and the neighbours that each node has when its turn comes,
// which are the pattern of its column of the factor. The elimination graph is kept explicitly, since that costs
// about one comparison for each product of two blocks in a factorisation.
func minimumDegree(size int, pairs [][2]int) (order []int, neighbours [][]int) {
	neighbours = make([][]int, size)
	for _, pair := range pairs {
		if i, j := pair[0], pair[1]; i != j {
			neighbours[i], neighbours[j] = append(neighbours[i], j), append(neighbours[j], i)
		}
	}
	queue := degreeQueue{nodes: make([]int, size), place: make([]int, size), neighbours: neighbours}
	for node := range neighbours {
		slices.Sort(neighbours[node])
		neighbours[node] = slices.Compact(neighbours[node])
		queue.nodes[node], queue.place[node] = node, node
	}
	heap.Init(&queue)

	var merged []int
	for range size {
		node := heap.Pop(&queue).(int)
		order = append(order, node)
		for _, other := range neighbours[node] {
			merged = appendUnion(merged[:0], neighbours[other], neighbours[node], node, other)
			neighbours[other] = append(neighbours[other][:0], merged...)
			heap.Fix(&queue, queue.place[other])
		}
	}
	return order, neighbours
}

// appendUnion appends the union of two sorted sets, less x and y.
func appendUnion(out, a, b []int, x, y int) []int {
	for len(a) > 0 || len(b) > 0 {
		var next int
		switch {
		case len(b) == 0 || len(a) > 0 && a[0] < b[0]:
			next, a = a[0], a[1:]
		case len(a) == 0 || b[0] < a[0]:
			next, b = b[0], b[1:]
		default:
			next, a, b = a[0], a[1:], b[1:]
		}
		if next != x && next != y {
			out = append(out, next)
		}
	}
	return out
}

// degreeQueue is a heap of nodes by degree, and then by index.
type degreeQueue struct {
	nodes, place []int
	neighbours   [][]int
}

func (q *degreeQueue) Len() int { return len(q.nodes) }

func (q *degreeQueue) Less(i, j int) bool {
	i, j = q.nodes[i], q.nodes[j]
	a, b := len(q.neighbours[i]), len(q.neighbours[j])
	return a < b || a == b && i < j
}

func (q *degreeQueue) Swap(i, j int) {
	q.nodes[i], q.nodes[j] = q.nodes[j], q.nodes[i]
	q.place[q.nodes[i]], q.place[q.nodes[j]] = i, j
}

func (q *degreeQueue) Push(node any) {
	q.place[node.(int)] = len(q.nodes)
	q.nodes = append(q.nodes, node.(int))
}

func (q *degreeQueue) Pop() any {
	last := q.nodes[len(q.nodes)-1]
	q.nodes = q.nodes[:len(q.nodes)-1]
	return last
}
