package pipeline_test

import (
	"context"
	"fmt"
	"log"
	"os"
	"path/filepath"

	"calcpack/pipeline"
)

func Example() {
	dir, err := os.MkdirTemp("", "reports")
	if err != nil {
		log.Fatal(err)
	}
	defer func() { _ = os.RemoveAll(dir) }()

	builder := pipeline.NewBuilder("")
	defer builder.Close()
	// Leave out Formats for a PDF, which needs a browser.
	options := pipeline.Options{Dir: dir, Formats: []string{pipeline.HTML}}
	results, err := builder.Build(context.Background(), []string{"../jobs/deck-beam.toml"}, options)
	if err != nil {
		fmt.Println(err)
	}
	for _, r := range results {
		if r.Err != nil {
			fmt.Println(r.Err)
			continue
		}
		worst := r.Trace.Governing()
		fmt.Println(filepath.Base(r.Files[0].Path), r.Status, worst.ID, worst.RatioText)
	}
	// Output: deck-beam.html NG bending 1.37
}
