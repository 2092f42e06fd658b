// Command worker takes graph coloring tasks from Redis and stores their verified results.
package main

import (
	"os"

	"github.com/colorfleet/colorfleet/tasks"
)

func main() {
	tasks.ServeChild()
	os.Exit(run(os.Args[1:], os.Stdout, os.Stderr))
}
