package format_test

import (
	"strings"
	"testing"

	"cliquelab/solver/format"
)

var edgeReadings = []graphReading{
	{"10 9\n9 8\n", "8 9 10 | 9-10 8-9", ""},
	{"# a comment\n% another\nC# F#  # languages\n\nF# ML\n", "C# F# ML | C#-F# F#-ML", ""},
	{"New York,Los Angeles\n\"Paris, TX\", New York,\n,,\n", "New·York Los·Angeles Paris,·TX | New·York-Los·Angeles New·York-Paris,·TX", ""},
	{"a b\tc d\nc d\te\n", "a·b c·d e | a·b-c·d c·d-e", ""},
	{"1 2\n2\t3\n3\t1\n", "1 2 3 | 1-2 2-3 1-3", ""},
	{"a;b;0,5\nb;c;1\n", "a b c | a-b b-c", "weights"},
	{"a b 0,5\nb c 1,5\n", "a b c | a-b b-c", "weights"},
	{"a b 1\nb c 1.0\n", "a b c | a-b b-c", ""},
	{"0 1 {}\n1 2 {'weight': 3, 'color': 'red'}\n", "0 1 2 | 0-1 1-2", "weights"},
	{"0 1 {'a': 1, 'b': 2}\n1 2 {'a': 1, 'b': 2}\n", "0 1 2 | 0-1 1-2", "data beside"},
	{"Id,Target,Source,Type\n0,a,b,Directed\n1,b,c,Directed\n", "b a c | b-a b-c", "directed"},
	{"My friends\n\nFrom;To\nAnn;Bo\n", "Ann Bo | Ann-Bo", "heading"},
	{"Friends\nFrom;To\nAnn;Bo\n", "Ann Bo | Ann-Bo", "heading"},
	{"left,right\n1,2\n2,3\n", "1 2 3 | 1-2 2-3", "heading"},
	{"who,whom,years\nAnn,Bo,1\n", "Ann Bo | Ann-Bo", "heading"},
	{"u v\nv w\n", "u v w | u-v v-w", ""},
	{"node1 node2\nnode2 node3\n", "node1 node2 node3 | node1-node2 node2-node3", ""},
	{"Ann Zoé\nZoe\u0301 ANN\n", "Ann Zoé ANN | Ann-Zoé Zoé-ANN", "different nodes"},
	{"u v\na b\n", "a b | a-b", "names of the columns"},
	{"hub 1\n1 2\n2 3\n", "hub 1 2 3 | hub-1 1-2 2-3", ""},
	{"z\na b\nc\n", "z a b c | a-b", "one name"},
	{"a -- b\nb--c\n", "a b c | a-b b-c", ""},
	{"a -> b\n", "a b | a-b", "directed"},
	{"1-2\n2-3\n", "1 2 3 | 1-2 2-3", ""},
	{"Jean-Luc Mary-Ann\nMary-Ann Bo\n", "Jean-Luc Mary-Ann Bo | Jean-Luc-Mary-Ann Mary-Ann-Bo", ""},
	{"(0, 1),\n(1, 2)\n", "0 1 2 | 0-1 1-2", ""},
	{"1.0e+00 2.0e+00\n2 3\n", "1 2 3 | 1-2 2-3", ""},
	{"1 2\n2 5\n", "1 2 5 | 1-2 2-5", "such as 3"},
	{"a a\na b\nb a\na b\n", "a b | a-b", "self-loops;both directions;repeated"},
	{"4 2\n1 2 1\n2 3 1\n", "1 2 3 4 | 1-2 2-3", "as the counts"},
	{"3 2\n0 1\n1 2\n", "0 1 2 | 0-1 1-2", "as the counts"},
	{"3 2\n1 2\n1 3\n", "1 2 3 | 2-3 1-2 1-3", "delete it"},
}

func TestEdgeLists(t *testing.T) {
	checkGraphs(t, "edges", edgeReadings, []graphRefusal{
		{"a b\nb c d\n", format.CodeSyntax, 2, "two nodes"},
		{"a,b\n,c\n", format.CodeSyntax, 2, "missing"},
		{"a b\nb c {'w", format.CodeSyntax, 2, "not closed"},
		{"a,b\nb,\"c", format.CodeSyntax, 2, "not closed"},
		{"a b 1\nb c NaN\n", format.CodeSyntax, 2, "NaN"},
		{"1,2\n2,3\n3,4\n4,5\n5;6\n", format.CodeSyntax, 5, "another way"},
		{"4 6\n1 2 1\n2 3 1\n", format.CodeSyntax, 1, "cut off"},
		{"# nothing\n", format.CodeInvalid, 1, "no nodes"},
	})
}

var dimacsReadings = []graphReading{
	{"c x\np edge 4 2\ne 2 1\n\nE 2 3\n", "1 2 3 4 | 1-2 2-3", ""},
	{"p col 2 2\ne 1 2\ne 2 1\n", "1 2 | 1-2", "both directions"},
	{"p edge 2 2\ne 1 2\n", "1 2 | 1-2", "half of the file"},
	{"p edge 3 1\ne 1 2\ne 1 3\n", "1 2 3 | 1-2 1-3", "all were read"},
	{"My graph\np edge 2 1\nn 1 5\nv 1 2\ne 1 2\n", "1@1,-2 2 | 1-2", "heading;weights"},
}

func TestDIMACS(t *testing.T) {
	checkGraphs(t, "dimacs", dimacsReadings, []graphRefusal{
		{"p edge 3 3\ne 1 2", format.CodeSyntax, 2, "cut off"},
		{"p edge 3 1\ne 0 2\n", format.CodeInvalid, 2, "from 1 to 3"},
		{"p edge 3 1\ne 1\n", format.CodeSyntax, 2, "e NODE NODE"},
		{"e 1 2\n", format.CodeSyntax, 1, "p edge"},
		{"p cnf 3 1\n", format.CodeSyntax, 1, "p edge"},
		{"p edge 1 0\np edge 1 0\n", format.CodeUnsupported, 2, "another graph"},
		{"p edge 99999999999999999999 0\n", format.CodeTooLarge, 1, "nodes"},
	})
}

var dotReadings = []graphReading{
	{"graph { a -- b -- c; d }", "a b c d | a-b b-c", ""},
	{"# 1\nSTRICT GRAPH \"g\" { // x\n rankdir=LR; node [shape=box] 1--2 /* y */ -1.5--\"1\" }", "1 2 -1.5 | 1-2 1--1.5", ""},
	{"graph { {a b} -- {c; d} }", "a b c d | a-c a-d b-c b-d", ""},
	{"graph { subgraph s { a } x -- subgraph s { b -- c } }", "a x b c | b-c a-x x-b x-c", ""},
	{"graph { a, b -- c:p:n [label=edge] }", "a b c | a-c b-c", ""},
	{`graph { a [label="x\ny \"\N\" \\", pos="1,2!"] b [label=<<b>R</b>&amp;D>] "c" + "d" }`, `x·y·"a"·\@1,-2 R&D cd |`, ""},
	{"graph { a [label=x] b [label=x] c [label=x_2] d [pos=here] }", "x x_3 x_2 d |", "share a label;positions"},
	{"digraph { a -> b [weight=2]; b -> b }", "a b | a-b", "directed;weights;self-loops"},
	{"graph { \"node\" -- é } graph { b }", "node é | node-é", "only the first"},
}

func TestDOT(t *testing.T) {
	checkGraphs(t, "dot", dotReadings, []graphRefusal{
		{"graph {\na -- b", format.CodeSyntax, 2, "cut off"},
		{"graph {\na -- }", format.CodeSyntax, 2, "a node after"},
		{"graph {\na — b }", format.CodeSyntax, 2, "unexpected"},
		{"graph {\na - b }", format.CodeSyntax, 2, "unexpected"},
		{"graph {\n\"a }", format.CodeSyntax, 2, "not closed"},
		{"graph { a } b", format.CodeSyntax, 1, "end of the file"},
		{"graph " + strings.Repeat("{", 100_000), format.CodeTooLarge, 1, "nested"},
		{"graph { subgraph s {" + graphNames(4000) + "} -- subgraph s }", format.CodeTooLarge, 1, "edges"},
	})
}

var gmlReadings = []graphReading{
	{"Creator \"x\"\n# c\ngraph [ edge [ source 2 target 1 ] node [ id 1 label \"R&amp;D [&#233;]\" ] node [id 2] ]", "R&D·[é] 2 | R&D·[é]-2", ""},
	{"graph [ node [ id 0 graphics [ x 1.5 y -2 Line [ point [ x 9 ] ] ] LabelGraphics [ text \"a\" ] ] ]", "a@1.5,-2 |", ""},
	{"graph [ directed 1 node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 value 3 ] ] graph [ ]", "0 1 | 0-1", "directed;weights;only the first"},
	{"graph [ node [ id 0 isGroup 1 ] node [ id 1 gid 0 ] ]", "1 |", "group"},
}

func TestGML(t *testing.T) {
	checkGraphs(t, "gml", gmlReadings, []graphRefusal{
		{"graph [\nnode [ id 1 ]", format.CodeSyntax, 1, "cut off"},
		{"graph [ node [ id 1 ]\nnode [ id 1 ] ]", format.CodeInvalid, 2, "two nodes"},
		{"graph [ node [ id 1 ]\nedge [ source 1 target 2 ] ]", format.CodeInvalid, 2, "no node"},
		{"graph [ node [ id 1 ]\nedge [ source 1 ] ]", format.CodeInvalid, 2, "no target"},
		{"graph [ node [ id 1 ] ]\n]", format.CodeSyntax, 2, "expected a key"},
		{strings.Repeat("a [ ", 100_000), format.CodeTooLarge, 1, "nested"},
	})
}

var graphmlReadings = []graphReading{
	{`<graphml><graph><edge source="b" target="a"/><node id="a"/><node id="b"/></graph></graphml>`, "a b | a-b", ""},
	{`<?xml version="1.0" encoding="ISO-8859-1"?><graphml><key id="d0" attr.name="label"/><key id="x" attr.name="x"/><key id="y" attr.name="y"/>
	<graph><node id="0"><data key="d0">R&amp;D</data><data key="x">1</data><data key="y">2</data></node></graph></graphml>`, "R&D@1,-2 |", ""},
	{`<graphml xmlns:y="y"><graph><node id="g"><graph><node id="g::0"><data key="d6"><y:ShapeNode><y:Geometry x="10" y="20" width="30" height="10"/>
	<y:NodeLabel>Ann<y:LabelModel><y:Smart/></y:LabelModel></y:NodeLabel></y:ShapeNode></data></node></graph></node></graph></graphml>`, "Ann@25,25 |", "group"},
	{`<graphml><key id="w" attr.name="weight"/><graph edgedefault="directed"><node id="a"/><node id="b"/>
	<edge source="a" target="b"><data key="w">2</data></edge></graph><graph/></graphml>`, "a b | a-b", "directed;weights;only the first"},
}

func TestGraphML(t *testing.T) {
	checkGraphs(t, "graphml", graphmlReadings, []graphRefusal{
		{"<graphml><graph>\n<node id=\"a\"/>", format.CodeSyntax, 2, "cut off"},
		{"<graphml><graph>\n<node id=\"a\"></graph>", format.CodeSyntax, 2, "malformed"},
		{"<graphml><graph>\n<hyperedge/></graph></graphml>", format.CodeUnsupported, 2, "hyperedge"},
		{"<graphml><graph><node id=\"a\"/>\n<edge source=\"a\" target=\"b\"/></graph></graphml>", format.CodeInvalid, 2, "no node"},
		{`<!DOCTYPE g [<!ENTITY e "x">]><graphml><graph><node id="&e;"/></graph></graphml>`, format.CodeSyntax, 1, "entity"},
		{"<svg/>", format.CodeSyntax, 1, "svg"},
		{"<graphml>" + strings.Repeat("<a>", 100_000), format.CodeTooLarge, 1, "nested"},
	})
}

var graph6Readings = []graphReading{
	{"DQc\n", "0 1 2 3 4 | 0-2 1-3 0-4 3-4", ""},
	{">>graph6<<A_\nA?\n", "0 1 | 0-1", "only the first"},
	{":Fa@x^\n", "0 1 2 3 4 5 6 | 0-1 0-2 1-2 5-6", ""},
	{"&DI?AO?\n", "0 1 2 3 4 | 0-2 0-4 1-3 3-4", "directed"},
}

func TestGraph6(t *testing.T) {
	checkGraphs(t, "graph6", graph6Readings, []graphRefusal{
		{"DQ", format.CodeSyntax, 1, "cut off"},
		{"DQcc", format.CodeSyntax, 1, "goes on"},
		{"D1c", format.CodeSyntax, 1, "character"},
		{"~?", format.CodeSyntax, 1, "number of nodes"},
		{":~~~~~~~~", format.CodeTooLarge, 1, "nodes"},
	})
}

func FuzzEdges(f *testing.F)   { fuzzGraphs(f, "edges", edgeReadings) }
func FuzzDIMACS(f *testing.F)  { fuzzGraphs(f, "dimacs", dimacsReadings) }
func FuzzDOT(f *testing.F)     { fuzzGraphs(f, "dot", dotReadings) }
func FuzzGML(f *testing.F)     { fuzzGraphs(f, "gml", gmlReadings) }
func FuzzGraphML(f *testing.F) { fuzzGraphs(f, "graphml", graphmlReadings) }
func FuzzGraph6(f *testing.F)  { fuzzGraphs(f, "graph6", graph6Readings) }
