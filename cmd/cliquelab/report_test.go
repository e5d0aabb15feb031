package main

import "testing"

func TestLargeCoordinatesKeepTheirLastDigits(t *testing.T) {
	for v, want := range map[float64]string{1000002: "1000002", -100000.1: "-100000.1", 2000: "2000", 2.0 / 3: "0.666667", 1e20: "1e+20"} {
		if got := coordinate(v); got != want {
			t.Errorf("got %s, want %s", got, want)
		}
	}
}
