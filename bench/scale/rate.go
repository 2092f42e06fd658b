package main

import (
	"fmt"
	"os"
	"path/filepath"
	"strconv"
	"time"

	"github.com/hibiken/asynq"

	"github.com/colorfleet/colorfleet/internal/testbed"
)

const (
	graphs      = 100
	concurrency = 2
	// bareSample is enough tasks for the bare handler's rate, which does not depend on their number.
	bareSample = 2000
)

// measureRate runs a sweep of many tiny tasks, beside bare asynq.
func measureRate(lab *testbed.Lab, tasks int) error {
	if err := os.Mkdir(filepath.Join(lab.Dir, "graphs"), 0o777); err != nil {
		return err
	}
	for seed := range graphs {
		if err := lab.Run("gen", "gnp", "--param", "n=100", "--param", "p=0.1", "--seed", strconv.Itoa(seed), "-o", fmt.Sprintf("graphs/%d.graph", seed)); err != nil {
			return err
		}
	}
	bareEnqueue, err := timed(func() error { return enqueueBare(lab, tasks) })
	if err != nil {
		return err
	}
	enqueue, err := timed(func() error {
		return lab.Run("--name", "scale", "--algo", "greedy", "--seeds", fmt.Sprint("1..", tasks/graphs), "./graphs")
	})
	if err != nil {
		return err
	}
	fmt.Printf("enqueue %d tasks: submit %.2f s with its uploads, bare asynq %.2f s: %.2f times as long\n",
		tasks, enqueue, bareEnqueue, enqueue/bareEnqueue)

	sample := min(tasks/2, bareSample)
	bareWork, err := timed(func() error { return workBare(lab, sample) })
	if err != nil {
		return err
	}
	work, err := timed(func() error { return workAndWait(lab, tasks) })
	if err != nil {
		return err
	}
	rate, bareRate := float64(tasks)/work, float64(sample)/bareWork
	fmt.Printf("tasks a second at concurrency %d: worker %.0f with submit waiting, bare handler %.0f: %.2f of its rate\n",
		concurrency, rate, bareRate, rate/bareRate)

	status, err := timed(func() error { return lab.Run("status", "scale") })
	fmt.Printf("status of the finished sweep: %.2f s\n", status)
	return err
}

// workAndWait runs the sweep, and prints the resident memory of both programs as it goes.
func workAndWait(lab *testbed.Lab, tasks int) error {
	worker, err := lab.Start(lab.Worker, "--concurrency", strconv.Itoa(concurrency))
	if err != nil {
		return err
	}
	waiter, err := lab.Start(lab.Submit, "wait", "scale", "--json")
	if err != nil {
		return err
	}
	inspector := asynq.NewInspector(asynq.RedisClientOpt{Addr: lab.Redis.Addr})
	defer func() { _ = inspector.Close() }()
	for percent := 10; percent < 100 && !waiter.Ended(); time.Sleep(200 * time.Millisecond) {
		today, err := inspector.History("default", 2)
		if err != nil {
			return err
		}
		if (today[0].Processed+today[1].Processed)*100 >= percent*tasks {
			fmt.Printf("resident memory at %d%%: worker %d MiB, submit wait %d MiB\n", percent, memory(worker, "VmRSS"), memory(waiter, "VmRSS"))
			percent += 20
		}
	}
	return waiter.Succeeded()
}
