// Package recursion is the algorithm of Section 4.1 of Kim, Kojima and Toh (2020): values go up a
// clique tree, and the solution comes back down. What a child passes up is left open. In the paper it
// is one number, eta, and eta.go has that case.
package recursion

import "iter"

// Tree is a forest of cliques, numbered from 0 so that each comes after all those below it.
type Tree interface {
	Len() int
	// Parent is negative for a clique at the top.
	Parent(c int) int
	Children(c int) []int
}

// Step solves one clique at a time. M is what a subtree passes up: its least cost as a function of
// its separator.
type Step[M any] interface {
	// Begin takes up the subproblem of clique c.
	Begin(c int)
	// Add charges a child's cost to the separator that it shares with the clique.
	Add(child int, passed *M)
	// Solve minimises over all but the clique's own separator. It finds in passed what an earlier
	// pass left there.
	Solve(passed *M)
}

// Up solves the cliques in an order that has each after its children. Children are added in a fixed
// order, so several goroutines may share the cliques, each with its own step, and get the same sums.
func Up[M any](tree Tree, order iter.Seq[int], passed []M, step Step[M]) {
	for c := range order {
		step.Begin(c)
		for _, child := range tree.Children(c) {
			step.Add(child, &passed[child])
		}
		step.Solve(&passed[c])
	}
}

// LeavesFirst is the plainest order for Up.
func LeavesFirst(tree Tree) iter.Seq[int] {
	return func(yield func(int) bool) {
		for c := range tree.Len() {
			if !yield(c) {
				return
			}
		}
	}
}

// Down yields each clique after those above it, which have fixed the value of its separator.
func Down(tree Tree) iter.Seq[int] {
	return func(yield func(int) bool) {
		for c := tree.Len() - 1; c >= 0; c-- {
			if !yield(c) {
				return
			}
		}
	}
}
