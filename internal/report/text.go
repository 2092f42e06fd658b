package report

import (
	"bufio"
	"fmt"
)

func writeText(w *bufio.Writer, s *study, _ Loader) error {
	for i, t := range s.tables() {
		fmt.Fprint(w, when(i > 0, "\n"))
		t.writeText(w)
	}
	return nil
}
