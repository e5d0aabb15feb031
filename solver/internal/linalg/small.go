package linalg

// At orders 3 and 4 a loop costs more than its arithmetic, so these kernels are written out.

// SmallOrder is the largest order with such kernels.
const SmallOrder = 4

func mulTransposed3(c, a, b *[9]float64) {
	for i := 0; i <= 6; i += 3 {
		x, y, z := a[i], a[i+1], a[i+2]
		c[i] = x*b[0] + y*b[1] + z*b[2]
		c[i+1] = x*b[3] + y*b[4] + z*b[5]
		c[i+2] = x*b[6] + y*b[7] + z*b[8]
	}
}

func mulTransposed4(c, a, b *[16]float64) {
	for i := 0; i <= 12; i += 4 {
		x, y, z, w := a[i], a[i+1], a[i+2], a[i+3]
		c[i] = x*b[0] + y*b[1] + z*b[2] + w*b[3]
		c[i+1] = x*b[4] + y*b[5] + z*b[6] + w*b[7]
		c[i+2] = x*b[8] + y*b[9] + z*b[10] + w*b[11]
		c[i+3] = x*b[12] + y*b[13] + z*b[14] + w*b[15]
	}
}

// SmallDefinite reports whether diag(d) + step a is positive definite, for a symmetric a whose order,
// the length of d, is from 2 to SmallOrder. It eliminates from the last row up, as Definite does.
func SmallDefinite(d []float64, step float64, a []float64) bool {
	n := len(d)
	m00, m10, m11 := step*a[0]+d[0], step*a[n], step*a[n+1]+d[1]
	if n > 2 {
		m20, m21, m22 := step*a[2*n], step*a[2*n+1], step*a[2*n+2]+d[2]
		if n > 3 {
			m30, m31, m32, m33 := step*a[12], step*a[13], step*a[14], step*a[15]+d[3]
			if !(m33 > 0) {
				return false
			}
			inverse := 1 / m33
			l0, l1, l2 := m30*inverse, m31*inverse, m32*inverse
			m00, m10, m11 = m00-l0*m30, m10-l1*m30, m11-l1*m31
			m20, m21, m22 = m20-l2*m30, m21-l2*m31, m22-l2*m32
		}
		if !(m22 > 0) {
			return false
		}
		inverse := 1 / m22
		l0, l1 := m20*inverse, m21*inverse
		m00, m10, m11 = m00-l0*m20, m10-l1*m20, m11-l1*m21
	}
	return m11 > 0 && m00-m10*(1/m11)*m10 > 0
}
