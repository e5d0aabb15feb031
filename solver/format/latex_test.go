package format_test

import (
	"strings"
	"testing"
)

func TestLaTeX(t *testing.T) {
	p := mustRead(t, `name "50% & café"
		max -x1^2 + 2e-7 α*x1 + "\\a_$"^2 - 3
		"b#1": 1 <= x1 + z <= 3
		"中" <= 2
		free α
		binary z`, "qop").Problem
	file := exported(t, p, "latex")
	for _, want := range []string{
		`\section*{50\% \& caf\'{e}}`,
		`\text{maximize}\quad & -x_{1}^{2} + 2 \cdot 10^{-7}\,x_{1}\,{\alpha} + \textit{\textbackslash{}a\_\$}^{2} - 3 \\`,
		`\text{subject to}\quad & 1 \le x_{1} + z \le 3 && \text{(b\#1)} \\`,
		`& x_{1}, \textit{\textbackslash{}a\_\$} \ge 0 \\`, `& {\alpha} \in \mathbb{R} \\`, `& z \in \{0, 1\} \\`,
		`& 0 \le \textit{[U+4E2D]} \le 2` + "\n" + `\end{align*}`,
	} {
		if !strings.Contains(file, want) {
			t.Errorf("%s is missing from\n%s", want, file)
		}
	}
}
