package supervise

import (
	"errors"
	"maps"
	"os"

	"golang.org/x/sys/unix"
)

// newCopier returns a function that copies both pipes until they end or are closed. epoll reports pipes in the order
// in which they were written to, so a line on one stream that closely follows a line on the other still arrives second.
func newCopier(both [2]stream) (copyAll func() error, _ error) {
	poll, err := unix.EpollCreate1(unix.EPOLL_CLOEXEC)
	if err != nil {
		return nil, os.NewSyscallError("epoll_create", err)
	}
	open := make(map[int32]stream)
	for _, s := range both {
		fd := int32(s.readEnd.Fd())
		if err := unix.EpollCtl(poll, unix.EPOLL_CTL_ADD, int(fd), &unix.EpollEvent{Events: unix.EPOLLIN, Fd: fd}); err != nil {
			return nil, errors.Join(os.NewSyscallError("epoll_ctl", err), unix.Close(poll))
		}
		open[fd] = s
	}
	return func() error { return errors.Join(copyWhenReady(poll, open), unix.Close(poll)) }, nil
}

func copyWhenReady(poll int, open map[int32]stream) error {
	const closedCheckMilliseconds = 500
	buffer, events := make([]byte, 64<<10), make([]unix.EpollEvent, len(open))
	for len(open) > 0 {
		ready, err := unix.EpollWait(poll, events, closedCheckMilliseconds)
		if errors.Is(err, unix.EINTR) {
			continue
		} else if err != nil {
			return os.NewSyscallError("epoll_wait", err)
		}
		for _, event := range events[:ready] {
			s := open[event.Fd]
			n, err := s.readEnd.Read(buffer)
			if err != nil {
				_ = unix.EpollCtl(poll, unix.EPOLL_CTL_DEL, int(event.Fd), nil)
				delete(open, event.Fd)
			} else if _, err := s.to.Write(buffer[:n]); err != nil {
				return err
			}
		}
		if ready == 0 {
			// epoll says nothing of a pipe that was closed at this end.
			maps.DeleteFunc(open, func(_ int32, s stream) bool {
				_, err := s.readEnd.Stat()
				return err != nil
			})
		}
	}
	return nil
}
