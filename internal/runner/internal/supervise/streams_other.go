//go:build !linux

package supervise

import "sync"

// newCopier returns a function that copies both pipes until they end or are closed, or a writer fails.
func newCopier(both [2]stream) (copyAll func() error, _ error) {
	return func() (failure error) {
		var readers sync.WaitGroup
		var writing sync.Mutex
		for _, s := range both {
			readers.Go(func() {
				buffer := make([]byte, 64<<10)
				for {
					n, err := s.readEnd.Read(buffer)
					writing.Lock()
					if failure == nil {
						_, failure = s.to.Write(buffer[:n])
					}
					failed := failure != nil
					writing.Unlock()
					if failed {
						_, _ = both[0].readEnd.Close(), both[1].readEnd.Close()
					}
					if err != nil || failed {
						return
					}
				}
			})
		}
		readers.Wait()
		return failure
	}, nil
}
