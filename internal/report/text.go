package report

import (
	"bufio"
	"fmt"

	"github.com/colorfleet/colorfleet/internal/report/internal/phrase"
	"github.com/colorfleet/colorfleet/internal/report/internal/stats"
	"github.com/colorfleet/colorfleet/internal/report/internal/table"
)

func writeText(w *bufio.Writer, s *stats.Study, _ Loader) error {
	for i, t := range table.All(s) {
		fmt.Fprint(w, phrase.When(i > 0, "\n"))
		t.WriteText(w)
	}
	return nil
}
