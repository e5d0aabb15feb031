package lazy

// Declared returns the patterns of the packages that the test links.
func Declared() []string { return declared }
