package main

import (
	"fmt"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/internal/wording"
)

func (a *app) gcCommand() *cobra.Command {
	var dryRun bool
	cmd := &cobra.Command{
		Use:   "gc",
		Short: "Delete the graphs and labels that no sweep names, and abandoned uploads",
		Args:  takes(0, 0),
		RunE: func(cmd *cobra.Command, _ []string) error {
			fleet, err := a.connect(cmd.Context(), storeWillDo)
			if err != nil {
				return err
			}
			verb, collect := "freed", a.library(fleet).CollectGarbage
			if dryRun {
				verb, collect = "would free", a.library(fleet).FindGarbage
			}
			garbage, err := collect(cmd.Context())
			if err != nil {
				return err
			}
			out, finish := table(a.stdout)
			if dryRun {
				for object := range garbage.Objects() {
					fmt.Fprintf(out, "%s\t%s\n", wording.Bytes(object.Size), wording.Printable(object.Key))
				}
			}
			fmt.Fprintf(out, "%s %s: %s, %s and %s\n", verb, wording.Bytes(garbage.Bytes()), wording.Counted(len(garbage.Graphs), "graph"),
				wording.Counted(len(garbage.Labels), "label file"), wording.Counted(len(garbage.Partials), "abandoned upload"))
			return finish()
		},
	}
	cmd.Flags().BoolVar(&dryRun, "dry-run", false, "list what would be deleted, and delete nothing")
	return cmd
}
