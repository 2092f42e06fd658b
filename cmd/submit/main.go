// Command submit starts sweeps of graph colorings, follows them, and reports on them.
package main

import (
	"context"
	"io"
	"os"
	"os/signal"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/cmd/internal/cli"
	"github.com/colorfleet/colorfleet/cmd/submit/internal/console"
	"github.com/colorfleet/colorfleet/config"
	"github.com/colorfleet/colorfleet/tasks"
)

func main() {
	tasks.ServeChild()
	ctx, stop := signal.NotifyContext(context.Background(), cli.StopSignals()...)
	// A second signal ends the process at once.
	context.AfterFunc(ctx, stop)
	os.Exit(run(ctx, os.Args[1:], os.Stdout, os.Stderr))
}

func run(ctx context.Context, args []string, stdout, stderr io.Writer) int {
	a := &app{args: args, stdout: stdout, console: console.New(stderr)}
	defer a.close()
	root := a.startCommand()
	a.shared = root.PersistentFlags()
	a.settings.AddFlags(a.shared)
	root.PersistentPreRunE = func(*cobra.Command, []string) error { return config.ApplyEnvironment(a.shared) }
	root.AddCommand(
		a.runCommand(), a.rmCommand(), a.gcCommand(),
		a.statusCommand(), a.waitCommand(), a.resumeCommand(), a.cancelCommand(), a.reportCommand(),
		a.fetchCommand(), a.colorCommand(), a.verifyCommand(), a.genCommand(), a.algosCommand(), a.monitorCommand(),
	)
	return cli.Execute(ctx, root, args, stdout, stderr)
}
