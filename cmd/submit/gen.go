package main

import (
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/cobra"

	"github.com/colorfleet/colorfleet/graph/format"
	"github.com/colorfleet/colorfleet/graph/gen"
	"github.com/colorfleet/colorfleet/internal/planner"
)

func (a *app) genCommand() *cobra.Command {
	var params []string
	var seed uint64
	var file string
	cmd := &cobra.Command{
		Use:     "gen KIND [--param name=value]... [--seed N] -o FILE",
		Short:   "Generate a graph, in the format of the file's extension",
		Long:    "Generate a graph, in the format of the file's extension.\n\n" + describeKinds(),
		Example: "  submit gen rgg --param n=2^21 -o rgg21.graph\n  submit gen gnp --param n=500 --param p=0.5 --seed 7 -o gnp.col.gz",
		Args:    takes(1, 1),
		RunE: func(cmd *cobra.Command, args []string) error {
			given, err := parseSingleParams(params)
			if err != nil {
				return err
			}
			if file == "" {
				return errors.New("gen needs -o FILE, whose extension chooses the format")
			}
			if err := format.CheckWritable(file); err != nil {
				return err
			}
			size, err := planner.WriteGenerated(cmd.Context(), file, args[0], gen.Options{Seed: seed, Params: given})
			if err == nil {
				a.notef("wrote %s: %s", file, size)
			}
			return err
		},
	}
	for _, kind := range append(gen.Kinds(), gen.MatrixKinds()...) {
		cmd.ValidArgs = append(cmd.ValidArgs, cobra.CompletionWithDesc(kind.Name, kind.Summary))
	}
	cmd.Flags().StringArrayVar(&params, "param", nil, "a parameter, as `name=value`; repeatable")
	cmd.Flags().Uint64Var(&seed, "seed", 1, "the same seed gives the same graph")
	cmd.Flags().StringVarP(&file, "output", "o", "", "the `file` to write")
	return cmd
}

func describeKinds() string {
	var text strings.Builder
	text.WriteString("Kinds, with their parameters and defaults:")
	for _, kind := range append(gen.Kinds(), gen.MatrixKinds()...) {
		fmt.Fprintf(&text, "\n  %-10s %s", kind.Name, kind.Summary)
		for _, param := range kind.Params {
			fmt.Fprintf(&text, "\n    %-18s %s", param.Name+"="+param.Default, param.Summary)
		}
	}
	return text.String()
}
