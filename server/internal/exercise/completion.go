package exercise

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"cliquelab/solver/pause"
)

func completionVariant(r *random, level int) (Variant, error) {
	return [Levels]func(*random) Variant{pathCompletion, diamondCompletion, cycleCompletion}[level-1](r), nil
}

// askEntries starts a variant. If values is nil, nothing fits. The fields follow the rows of the matrix.
func askEntries(p partial, values []*big.Rat, task string) Variant {
	v := Variant{
		Asked: Question{
			Prompt: []string{"The symmetric matrix X is given on its diagonal and on the edges of the graph. It is to be doubly nonnegative (DNN): positive semidefinite (PSD), with no negative entry.", task},
			Graph:  draw(p.labels, p.edges()), Matrix: p.matrix(),
		},
		Worked: Solution{Answer: Answer{}, Algebra: p.algebra()},
		Key:    key{Numbers: map[string]numberKey{}},
	}
	var when *When
	var entries []Field
	if len(p.labels) > 3 {
		when, v.Worked.Answer["fits"] = &When{"fits", "yes"}, []string{"yes"}
		v.Asked.Fields = []Field{{Name: "fits", Type: Choice, Label: "Is there a DNN completion?", Options: []Option{{Value: "yes", Label: "Yes"}, {Value: "no", Label: "No"}}}}
		if values == nil {
			v.Worked.Answer["fits"] = []string{"no"}
		}
	}
	for i, e := range p.missing {
		f := Field{Name: "entry-" + strings.Join(p.ends(e), ""), Type: Number, Label: p.name(e[0], e[1]), When: when}
		if entries = append(entries, f); values != nil {
			v.Worked.Answer[f.Name] = []string{values[i].RatString()}
		}
	}
	slices.SortFunc(entries, func(a, b Field) int { return strings.Compare(a.Name, b.Name) })
	v.Asked.Fields = append(v.Asked.Fields, entries...)
	if values != nil {
		v.Key.Picks = map[string]pickKey{"fits": {Right: []string{"yes"}, Mistakes: map[string]string{"no": "entry-exists"}}}
	}
	return v
}

// askProof adds a number of the proof that nothing fits. It is asked whether or not that is so.
func (v *Variant) askProof(name, label string, want numberKey) {
	v.askNumber(Field{Name: name, Label: label, When: &When{"fits", "no"}}, want)
	if v.Worked.Answer["fits"][0] == "yes" {
		delete(v.Worked.Answer, name)
	}
}

// pathCompletion hides X(0, 2) on the path 0-1-2. Zero never fits.
func pathCompletion(r *random) Variant {
	p := newPartial(r.names(3), [2]int{0, 2})
	for {
		p.set(0, 0, r.between(1, 12))
		p.set(1, 1, r.between(2, 6))
		p.set(2, 2, r.between(1, 12))
		p.set(0, 1, r.between(1, 6))
		p.set(1, 2, r.between(1, 6))
		s, ok := p.across(0, 1, 2)
		if !ok || s.low().Sign() <= 0 || !fitForPencil(s.centre) || s.radius.Sign() == 0 && !r.oneIn(20) {
			continue
		}
		v := askEntries(p, []*big.Rat{s.centre}, "Fill in the missing entry. Any value that fits is right.")
		v.Key.Numbers["product"] = exactly(whole(p.x[0][1]*p.x[1][2]), "undivided")
		v.HintList = []string{
			"The graph is block-clique and both of its cliques are DNN, so some value fits.",
			"Think of X as the inner products of three vectors. Let the outer two be as independent as the middle one allows.",
			"Across a separator k, the entry X(i, k)·X(k, j) / X(k, k) always fits.",
		}
		v.Worked.Steps = []string{
			fmt.Sprintf("Node %s separates the other two, so %s·%s / %s = %d·%d / %d = %s fits.",
				p.labels[1], p.name(0, 1), p.name(1, 2), p.name(1, 1), p.x[0][1], p.x[1][2], p.x[1][1], show(s.centre)),
			fmt.Sprintf("The determinant is nonnegative for %s %v, and those are all the values that fit.", p.name(0, 2), s),
		}
		return v
	}
}

// diamondCompletion takes the inner products of vectors, of which 0 and 1 span a plane. X(2, 3) ranges
// over the product of the other two's parts in the plane, ± the product of their heights above it.
func diamondCompletion(r *random) Variant {
	p, fits := newPartial(r.names(4), [2]int{2, 3}), r.between(1, 5) > 2
	for {
		plane := [4][2]int{{r.between(1, 2), 0}, {r.between(1, 2), r.nonzero(2)}}
		for i := 2; i < 4; i++ {
			plane[i] = [2]int{r.between(0, 3), r.between(-3, 3)}
		}
		heights := [4]int{2: r.between(0, 2), 3: r.between(0, 2)}
		for i, a := range plane {
			for j, b := range plane {
				p.x[i][j] = a[0]*b[0] + a[1]*b[1]
			}
			p.x[i][i] += heights[i] * heights[i]
		}
		s := span{whole(p.x[2][3]), whole(heights[2] * heights[3])}
		negative := slices.ContainsFunc(p.edges(), func(e [2]int) bool { return p.x[e[0]][e[1]] < 0 })
		// A zero among the given entries comes with most matrices that have no completion, so all have one.
		hasZero := slices.ContainsFunc(p.edges(), func(e [2]int) bool { return p.x[e[0]][e[1]] == 0 })
		if negative || !hasZero || fits && s.low().Sign() <= 0 || !fits && s.high().Sign() >= 0 {
			continue
		}
		entry, shared := p.name(2, 3), setOf(p.labels[:2])
		values, last := []*big.Rat{s.centre}, fmt.Sprintf("All of these are nonnegative, so any of them fits, such as %s.", show(s.centre))
		if !fits {
			values, last = nil, fmt.Sprintf("Even the largest, %s, is negative, so there is no DNN completion.", show(s.high()))
		}
		v := askEntries(p, values, "Both triangles are DNN. Fill in the missing entry, or show that none fits by giving the largest value that keeps X PSD.")
		v.askProof("largest", "The largest "+entry+" that keeps X PSD", exactly(s.high(), "range-end", slip{s.low(), "other-end"}, slip{s.centre, "range-centre"}))
		v.HintList = []string{
			"The triangles share two nodes, so the graph is not block-clique. Some entry keeps X PSD, but it may have to be negative.",
			"Let M be the 2 by 2 matrix on " + shared + ", and y and z the other two nodes' entries in its rows. The range has its centre at y′M⁻¹z.",
			"Take y′M⁻¹y and z′M⁻¹z from those two nodes' diagonal entries. The range's radius is the square root of the product of what is left.",
		}
		v.Worked.Steps = []string{
			fmt.Sprintf("Let M be the matrix on %s, and y and z the entries of %s and of %s in its rows. Then y′M⁻¹z = %s.", shared, p.labels[2], p.labels[3], show(s.centre)),
			fmt.Sprintf("The Schur complement of M has the diagonal entries %s − y′M⁻¹y = %d and %s − z′M⁻¹z = %d.", p.name(2, 2), heights[2]*heights[2], p.name(3, 3), heights[3]*heights[3]),
			fmt.Sprintf("So X is PSD exactly for %s %v.", entry, s), last,
		}
		return v
	}
}

// cycleCompletion hides both chords of the cycle 0-1-2-3. Each of the triangles over the chord 0-2
// confines it to a range, and X has a PSD completion exactly if the two ranges meet.
func cycleCompletion(r *random) Variant {
	p, fits := newPartial(r.names(4), [2]int{0, 2}, [2]int{1, 3}), r.between(1, 5) > 2
	for {
		p.set(0, 0, r.between(1, 13))
		p.set(2, 2, r.between(1, 13))
		one, ok := p.fillTriangle(r, 1)
		if !ok {
			continue
		}
		other, ok := p.fillTriangle(r, 3)
		if !ok {
			continue
		}
		lows, highs := []*big.Rat{one.low(), other.low()}, []*big.Rat{one.high(), other.high()}
		slices.SortFunc(lows, (*big.Rat).Cmp)
		slices.SortFunc(highs, (*big.Rat).Cmp)
		low, high, chord := lows[1], highs[0], p.name(0, 2)
		steps := []string{
			fmt.Sprintf("The triangle %s is PSD for %s %v.", setOf(p.labels[:3]), chord, one),
			fmt.Sprintf("The triangle %s is PSD for %s %v.", setOf([]string{p.labels[0], p.labels[2], p.labels[3]}), chord, other),
		}
		var values []*big.Rat
		switch {
		case low.Sign() <= 0 || fits != (low.Cmp(high) <= 0):
			continue
		case fits:
			if values = p.chords(low, high); values == nil {
				continue
			}
			steps = append(steps, fmt.Sprintf("Both allow %s = %s, which leaves a diamond.", chord, show(values[0])),
				fmt.Sprintf("Let M be the matrix on %s, and y and z the other two nodes' entries in its rows. Then %s = y′M⁻¹z = %s keeps X PSD, and it is not negative.", setOf(p.ends(p.missing[0])), p.name(1, 3), show(values[1])))
		default:
			steps = append(steps, fmt.Sprintf("So %s would have to be at least %s and at most %s. Nothing fits.", chord, show(low), show(high)))
		}
		v := askEntries(p, values, "Each edge is DNN. Fill in both missing entries, or show that nothing fits: each of the two triangles that hold "+chord+" is PSD for a range of it, and the ranges may fail to meet.")
		v.askProof("least", "One triangle needs "+chord+" to be at least", exactly(low, "range-end", slip{lows[0], "other-end"}, slip{highs[1], "other-end"}, slip{high, "other-end"}))
		v.askProof("most", "The other needs it to be at most", exactly(high, "range-end", slip{lows[0], "other-end"}, slip{highs[1], "other-end"}, slip{low, "other-end"}))
		v.HintList = []string{
			"Start with " + chord + ". It closes two triangles, and the determinant of each must be nonnegative.",
			"Across a node k, X(i, j) lies within √(Di·Dj) / X(k, k) of X(i, k)·X(k, j) / X(k, k), where Di = X(i, i)·X(k, k) − X(i, k)².",
			"If a value suits both triangles, a diamond is left. With M the matrix on its shared edge, and y and z the other nodes' entries in its rows, try y′M⁻¹z.",
		}
		v.Worked.Steps = steps
		return v
	}
}

// fillTriangle tries entries for node k until the triangle 0, k, 2 has a range with short ends.
func (p partial) fillTriangle(r *random, k int) (span, bool) {
	for range 50 {
		p.set(k, k, r.between(1, 10))
		p.set(0, k, r.between(0, 7))
		p.set(2, k, r.between(1, 7))
		if s, ok := p.across(0, k, 2); ok && (s.radius.Sign() > 0 || r.oneIn(8)) {
			return s, true
		}
	}
	return span{}, false
}

// chords returns a short X(0, 2) between low and high whose X(1, 3) = y'M⁻¹z is short and nonnegative.
func (p partial) chords(low, high *big.Rat) []*big.Rat {
	x := p.x
	for d := 1; d <= 2; d++ {
		for n := 1; n <= 10*d; n++ {
			c := ratio(n, d)
			det := sub(whole(x[0][0]*x[2][2]), mul(c, c))
			if c.Cmp(low) < 0 || c.Cmp(high) > 0 || det.Sign() <= 0 {
				continue
			}
			straight, crossed := x[1][0]*x[3][0]*x[2][2]+x[1][2]*x[3][2]*x[0][0], x[1][0]*x[3][2]+x[1][2]*x[3][0]
			if other := quo(sub(whole(straight), mul(c, whole(crossed))), det); other.Sign() >= 0 && fitForPencil(other) {
				return []*big.Rat{c, other}
			}
		}
	}
	return nil
}

func gradeCompletion(ctx context.Context, v Variant, r *reading) *Verdict {
	if r.choice("fits") == "no" {
		return v.Key.grade(r)
	}
	ctx, cancel := pause.WithTimeout(ctx, gradingTime)
	defer cancel()
	fields := slices.DeleteFunc(slices.Clone(r.fields), func(f Field) bool { return f.Type != Number })
	var literal, meant []*big.Rat
	how := near
	for _, f := range fields {
		t := r.numbers[f.Name]
		if t.value.Num().BitLen()+t.value.Denom().BitLen() > 160 {
			return unreadable(f.Name, "That number is too long to check. Give one with fewer digits.")
		}
		if t.value.Sign() < 0 {
			return wrong(f.Name, "negative-entry")
		}
		fraction, nearness := t.simplest()
		literal, meant, how = append(literal, t.value), append(meant, fraction), min(how, nearness)
	}
	// 0.333 is right where it fits, and also where 1/3 does.
	for try, values := range [][]*big.Rat{literal, meant} {
		switch fits, err := v.Asked.Matrix.isDNN(ctx, values); {
		case err != nil:
			return undecided()
		case fits && try > 0 && how == coarse:
			return moreDigits(fields[0].Name)
		case fits:
			return nil
		}
	}
	if undivided, ok := v.Key.Numbers["product"]; ok && undivided.Value.Cmp(literal[0]) == 0 {
		return wrong(fields[0].Name, undivided.Otherwise)
	}
	if !slices.ContainsFunc(literal, func(x *big.Rat) bool { return x.Sign() != 0 }) {
		return wrong(fields[0].Name, "zero-entry")
	}
	return wrong(fields[0].Name, "not-psd")
}
