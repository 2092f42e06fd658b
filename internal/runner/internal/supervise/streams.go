package supervise

import (
	"io"
	"os"
	"os/exec"
	"time"
)

// lastOutput bounds the wait for a pipe that a process beyond reach holds open.
const lastOutput = 5 * time.Second

// stream is a pipe from the program, and where its bytes go.
type stream struct {
	readEnd, writeEnd *os.File
	to                io.Writer
}

type streams struct {
	both   [2]stream
	copied chan struct{}
}

// openStreams does not leave the pipes to exec, whose Wait would last as long as any descendant holds one.
func openStreams(cmd *exec.Cmd, stdout, stderr io.Writer, fail func(error)) (*streams, error) {
	s := &streams{both: [2]stream{{to: stdout}, {to: stderr}}, copied: make(chan struct{})}
	for i := range s.both {
		var err error
		if s.both[i].readEnd, s.both[i].writeEnd, err = os.Pipe(); err != nil {
			return nil, err
		}
	}
	copyAll, err := newCopier(s.both)
	if err != nil {
		return nil, err
	}
	cmd.Stdout, cmd.Stderr = s.both[0].writeEnd, s.both[1].writeEnd
	go func() {
		defer close(s.copied)
		if err := copyAll(); err != nil {
			fail(err)
		}
	}()
	return s, nil
}

func (s *streams) finish() {
	for _, one := range s.both {
		_ = one.writeEnd.Close()
	}
	select {
	case <-s.copied:
	case <-time.After(lastOutput):
	}
	for _, one := range s.both {
		_ = one.readEnd.Close()
	}
	<-s.copied
}
