package triangle

// point is a feasible Y = yy', with its objective and the size of that objective's terms.
type point struct {
	y           vector
	value, size float64
}

// candidates has room for a point on each face of a triangle.
type candidates struct {
	list  [1<<most - 1]point
	count int
}

// search lists the vertices and the strict minima inside the other faces, and returns the best. A
// DNN matrix of order 3 is completely positive, so some optimum has rank one, and is among these.
func (s *simplex) search(points *candidates) *point {
	a := &s.a
	for i := range s.order {
		var vertex vector
		vertex[i] = 1
		s.add(points, vertex)
		for j := range i {
			if fromI, fromJ := a[i][i]-a[i][j], a[j][j]-a[i][j]; fromI > 0 && fromJ > 0 && !s.apart[i][j] {
				var edge vector
				edge[i], edge[j] = fromJ/(fromI+fromJ), fromI/(fromI+fromJ)
				s.add(points, edge)
			}
		}
	}
	if s.order == most && !s.apart[0][1] && !s.apart[0][2] && !s.apart[1][2] {
		s.addInterior(points)
	}
	best := &points.list[0]
	for k := range points.count {
		if points.list[k].value < best.value {
			best = &points.list[k]
		}
	}
	return best
}

// addInterior solves Hy = g for the weights of vertices 0 and 1, with vertex 2 as the origin.
func (s *simplex) addInterior(points *candidates) {
	a := &s.a
	g0, g1 := a[2][2]-a[0][2], a[2][2]-a[1][2]
	h00, h01, h11 := a[0][0]-a[0][2]+g0, a[0][1]-a[0][2]+g1, a[1][1]-a[1][2]+g1
	ratio := h01 / h00
	pivot := h11 - ratio*h01
	y1 := (g1 - ratio*g0) / pivot
	y0 := g0/h00 - ratio*y1
	if y2 := 1 - y0 - y1; h00 > 0 && pivot > 0 && y0 > 0 && y1 > 0 && y2 > 0 {
		s.add(points, vector{y0, y1, y2})
	}
}

func (s *simplex) add(points *candidates, y vector) {
	var value, size float64
	for i, weight := range y {
		if weight != 0 {
			value += weight * (s.a[i][0]*y[0] + s.a[i][1]*y[1] + s.a[i][2]*y[2])
			size += weight * (s.size[i][0]*y[0] + s.size[i][1]*y[1] + s.size[i][2]*y[2])
		}
	}
	points.list[points.count] = point{y, value, size}
	points.count++
}
