package team

// Cost is an amount of work: edges read, vertices visited, and bytes copied or scanned in bulk.
type Cost struct{ Edges, Vertices, Bytes int }
