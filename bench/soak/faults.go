package main

import (
	"errors"
	"fmt"
	"log"
	"os"
	"strings"
	"syscall"
	"time"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

const outage = 3 * time.Second

// misbehave ends each round with a kill, so that the last lost task must come back by its lease, not by a wipe.
func (s *soak) misbehave(rounds int) (count int, err error) {
	faults := []struct {
		name  string
		cause func() error
	}{
		{"kill a worker", func() error { return s.replaceWorker(os.Kill) }},
		{"fail over", s.failOver},
		{"restart S3", func() error { return restart(s.S3, false) }},
		{"wipe Redis", func() error { return restart(s.Redis, true) }},
		{"stop a worker", func() error { return s.replaceWorker(syscall.SIGTERM) }},
		{"restart Redis", func() error { return restart(s.Redis, false) }},
		{"kill a worker", func() error { return s.replaceWorker(os.Kill) }},
	}
	for deadline := time.Now().Add(giveUp); count < rounds*len(faults) && err == nil; count++ {
		// Each fault is to meet a fleet that has got back to work.
		before := s.missing()
		time.Sleep(time.Second + time.Duration(s.random.Int64N(int64(time.Second))))
		for before > 0 && s.missing() == before && time.Now().Before(deadline) {
			time.Sleep(100 * time.Millisecond)
		}
		if s.missing() == 0 {
			break
		}
		fault := faults[count%len(faults)]
		log.Printf("%s, with %d runs to go", fault.name, s.missing())
		err = fault.cause()
	}
	if err == nil && count < len(faults) {
		err = errors.New("the sweep ended before each fault had come once")
	}
	return count, err
}

func (s *soak) replaceWorker(signal os.Signal) error {
	i := s.random.IntN(workers)
	if s.workers[i].Ended() {
		return fmt.Errorf("a worker died by itself:\n%s", &s.workers[i].Stderr)
	}
	s.workers[i].Signal(signal)
	s.workers[i].Wait()
	err := s.startWorker(i)
	// A worker that starts into the next outage would rightly give up.
	for err == nil && !s.workers[i].Ended() && !strings.Contains(s.workers[i].Stderr.String(), "worker started") {
		time.Sleep(20 * time.Millisecond)
	}
	return err
}

// failOver loses the master's last second of writes too.
func (s *soak) failOver() error {
	dir, err := os.MkdirTemp(s.Dir, "redis-")
	if err != nil {
		return err
	}
	heir, err := testbed.StartRedis(dir, persistent...)
	if err != nil {
		return err
	}
	master := s.Redis
	defer master.Stop()
	s.Redis = heir
	return testbed.Failover(s.sentinel, master, heir, func() { time.Sleep(time.Second) })
}

func restart(service *testbed.Service, wipe bool) error {
	service.Stop()
	time.Sleep(outage)
	if wipe {
		if err := errors.Join(os.RemoveAll(service.Dir), os.Mkdir(service.Dir, 0o777)); err != nil {
			return err
		}
	}
	return service.Start()
}
