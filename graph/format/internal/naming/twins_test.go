package naming

import (
	"fmt"
	"testing"
)

func TestTwinsAreFoundAmongMany(t *testing.T) {
	var labels [][]byte
	for i := range 40000 {
		labels = append(labels, fmt.Appendf(nil, "Gene%d", i))
	}
	labels = append(labels, []byte("ＧＥＮＥ7"), []byte("5"), []byte("05"))
	table := NewTable()
	if err := table.Add(table.LookUp(nil, labels), labels); err != nil {
		t.Fatal(err)
	}
	numbers, words, err := table.findTwins(t.Context(), 2)
	if got := fmt.Sprintf("%s %s %s %s", numbers.first, numbers.second, words.first, words.second); err != nil || got != "5 05 Gene7 ＧＥＮＥ7" {
		t.Errorf("got %q and %v", got, err)
	}
}
