package pilot

import (
	"slices"
	"sync/atomic"
)

// newest hands one producer's latest value to a worker.
type newest[T any] struct {
	slot    chan T // of capacity one
	skipped atomic.Int64
}

// put never blocks: it replaces a value that the worker has not come for.
func (n *newest[T]) put(value T) {
	select {
	case <-n.slot:
		n.skipped.Add(1)
	default:
	}
	n.slot <- value
}

// backlog keeps the last items of a sequence for readers that each go at their
// own pace.
type backlog[T any] struct {
	limit int
	items []T
	total int
}

func (b *backlog[T]) add(item T) {
	if len(b.items) == b.limit {
		b.items = b.items[1:] // append leaves the old array behind when it fills
	}
	b.items = append(b.items, item)
	b.total++
}

// since returns what is kept of the items after the first n, and the n for the
// next call.
func (b *backlog[T]) since(n int) ([]T, int) {
	return slices.Clone(b.items[max(0, len(b.items)-(b.total-n)):]), b.total
}
