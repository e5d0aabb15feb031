package coupled

// huge is a pivot that holds its unknown still.
const huge = 1e60

// rowsLast orders n unknowns as they stand, with unknown n+k directly after unknown last[k]. A row
// that couples the whole tree thus comes at the very end, and costs one number in each column.
func rowsLast(n int, last []int) []int32 {
	place, next := make([]int32, n+len(last)), make([]int32, n)
	for _, v := range last {
		next[v]++
	}
	turn := int32(0)
	for v, rows := range next {
		place[v], next[v] = turn, turn+1
		turn += 1 + rows
	}
	for k, v := range last {
		place[n+k] = next[v]
		next[v]++
	}
	return place
}

// rowTurns marks the turns of the unknowns from n on.
func rowTurns(place []int32, n int) []bool {
	isRow := make([]bool, len(place))
	for _, turn := range place[n:] {
		isRow[turn] = true
	}
	return isRow
}
