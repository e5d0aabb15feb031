package main

import "context"

// ordinaryFormat keeps a model's bounds and binaries as they are, where JSON would hold its lifting.
const ordinaryFormat = "lp"

// exactFamilies are the ordinary families whose messages have a closed form.
var exactFamilies = []string{"box", "binary", "budget", "switch"}

func (b *bench) solveOrdinary(ctx context.Context, family, shape string, cliques int) (answer, usage, error) {
	problem, err := b.generateAs(ctx, ordinaryFormat, family, shape, cliques)
	if err != nil {
		return answer{}, usage{}, err
	}
	return b.solve(ctx, problem, 1)
}

// ordinary times the optimum and the verdict of each ordinary family.
func (b *bench) ordinary(ctx context.Context) (string, error) {
	t := newTable("Family", "Cliques", "Tree", "Path", "Star")
	row := func(family string, cliques int) error {
		cells := []string{family, count(cliques)}
		for _, shape := range shapes {
			got, used, err := b.solveOrdinary(ctx, family, shape, cliques)
			if err != nil {
				return err
			}
			cells = append(cells, duration(used.wall)+": "+got.String())
		}
		t.row(cells...)
		return nil
	}
	for _, family := range append(exactFamilies[:len(exactFamilies):len(exactFamilies)], "band") {
		for _, cliques := range []int{200, 2000} {
			if err := row(family, b.sized(cliques)); err != nil {
				return "", err
			}
		}
	}
	err := row("ball", b.sized(30))
	return t.String(), err
}

func (b *bench) ordinaryScaling(ctx context.Context) (string, error) {
	least := b.sized(10_000)
	from, to := count(least), count(10*least)
	t := newTable("Family", "Shape", "Time, "+from+" cliques", "Time, "+to, "Ratio", "Memory, "+to, "Status, equivalence")
	for _, family := range exactFamilies {
		for _, shape := range []string{"tree", "path"} {
			_, small, err := b.solveOrdinary(ctx, family, shape, least)
			if err != nil {
				return "", err
			}
			got, large, err := b.solveOrdinary(ctx, family, shape, 10*least)
			if err != nil {
				return "", err
			}
			t.row(family, shape, duration(small.wall), duration(large.wall), ratio(large.wall, small.wall), megabytes(large.peak), got.String())
		}
	}
	return t.String(), nil
}
