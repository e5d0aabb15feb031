package parallel

import (
	"fmt"
	"slices"
	"strings"
	"testing"
)

func TestRangesCoverEachItemOnce(t *testing.T) {
	for _, n := range []int{0, 1, grain, 5*grain + 1} {
		visits := make([]int, n)
		Ranges(n, func(from, to int) {
			for i := from; i < to; i++ {
				visits[i]++
			}
		})
		if !slices.Equal(visits, slices.Repeat([]int{1}, n)) {
			t.Errorf("%d items are not each visited once", n)
		}
	}
}

func TestAPanicReachesTheCaller(t *testing.T) {
	defer func() {
		if cause := recover(); !strings.Contains(fmt.Sprint(cause), "broken") {
			t.Errorf("recovered %v", cause)
		}
	}()
	Each(100, func(int) { panic("broken") })
}
