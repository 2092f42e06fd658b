package colorers_test

import (
	"context"
	"fmt"
	"log"
	"math/rand/v2"

	"github.com/colorfleet/colorfleet/colorers"
	"github.com/colorfleet/colorfleet/graph"
)

// randomMatrix stands in for a derivative that is costly to evaluate.
func randomMatrix(rows, columns, entries int, symmetric bool) (*graph.Pattern, map[[2]int]float64) {
	random, builder, values := rand.New(rand.NewPCG(1, 2)), graph.NewPatternBuilder(rows, columns), map[[2]int]float64{}
	for range entries {
		i, j, value := random.IntN(rows), random.IntN(columns), random.NormFloat64()
		builder.Add(i, j)
		if values[[2]int{i, j}] = value; symmetric {
			builder.Add(j, i)
			values[[2]int{j, i}] = value
		}
	}
	pattern, _ := builder.Build() // fails only for an entry out of range
	return pattern, values
}

// products multiplies the matrix by one vector for each color, which has a 1 in the columns of that color.
func products(p *graph.Pattern, values map[[2]int]float64, coloring *colorers.Result) [][]float64 {
	compressed := make([][]float64, coloring.NumColors+1)
	for color := range compressed {
		compressed[color] = make([]float64, p.Rows())
	}
	for at, value := range values {
		compressed[coloring.Colors[at[1]]][at[0]] += value
	}
	return compressed
}

// No row has two columns of one color, so each entry stands alone in the product for its column's color.
func ExampleColorPattern_jacobian() {
	pattern, jacobian := randomMatrix(300, 500, 1500, false)
	coloring, err := colorers.ColorPattern(context.Background(), pattern, "seq-sdl", colorers.Options{})
	if err != nil {
		log.Fatal(err)
	}
	compressed, exact := products(pattern, jacobian, coloring), 0
	for i := range pattern.Rows() {
		for _, j := range pattern.Row(i) {
			if compressed[coloring.Colors[j]][i] == jacobian[[2]int{i, int(j)}] {
				exact++
			}
		}
	}
	fmt.Printf("%d products give %d of %d entries exactly\n", coloring.NumColors, exact, pattern.Entries())
	// Output: 12 products give 1494 of 1494 entries exactly
}

// Under a star coloring, either an entry or its mirror image stands alone in a product.
func ExampleColorPattern_hessian() {
	pattern, hessian := randomMatrix(400, 400, 1000, true)
	coloring, err := colorers.ColorPattern(context.Background(), pattern, "seq-sdl", colorers.Options{Params: map[string]string{"problem": "star"}})
	if err != nil {
		log.Fatal(err)
	}
	compressed, colors, exact := products(pattern, hessian, coloring), coloring.Colors, 0
	for i := range pattern.Rows() {
		inRow := map[uint32]int{}
		for _, j := range pattern.Row(i) {
			inRow[colors[j]]++
		}
		for _, j := range pattern.Row(i) {
			entry := compressed[colors[j]][i]
			if inRow[colors[j]] > 1 {
				entry = compressed[colors[i]][j]
			}
			if entry == hessian[[2]int{i, int(j)}] {
				exact++
			}
		}
	}
	fmt.Printf("%d products give %d of %d entries exactly\n", coloring.NumColors, exact, pattern.Entries())
	// Output: 10 products give 1984 of 1984 entries exactly
}
