package gen

import "strconv"

// Name checks a request as Generate does, without building anything, and returns a
// name for the graph, such as "rgg_n=131072_seed=1". Requests for one graph get one
// name however they are spelled, and it is safe as a file name.
func Name(kind string, opts Options) (string, error) {
	k, args, _, err := prepare(kind, opts)
	if err != nil {
		return "", err
	}
	defaults, err := newArguments(k, nil)
	if err != nil {
		return "", err
	}
	k.plan(defaults)
	name := k.Name
	for i, param := range k.Params {
		if value := args.values[param.Name]; i == 0 || value != defaults.values[param.Name] {
			name += "_" + param.Name + "=" + value
		}
	}
	if !k.regular {
		name += "_seed=" + strconv.FormatUint(opts.Seed, 10)
	}
	return name, nil
}
