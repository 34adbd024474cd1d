package memo

import (
	"slices"
	"testing"
)

func TestWorkIsDoneOnceUntilTheMemoIsFull(t *testing.T) {
	var worked []int
	square := func(n int) int {
		worked = append(worked, n)
		return n * n
	}
	m := New[int, int](2)
	for _, n := range []int{2, 3, 2, 3, 4, 4, 2} {
		if got := m.Get(n, square); got != n*n {
			t.Errorf("%d gives %d", n, got)
		}
	}
	if want := []int{2, 3, 4, 2}; !slices.Equal(worked, want) {
		t.Errorf("worked out %v, want %v", worked, want)
	}
}
