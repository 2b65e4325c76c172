package store_test

import (
	"fmt"
	"os"
	"time"

	"beamwind/store"
)

func Example() {
	dir, err := os.MkdirTemp("", "history")
	if err != nil {
		panic(err)
	}
	defer os.RemoveAll(dir)

	w, err := store.Open(dir, 1<<30)
	if err != nil {
		panic(err)
	}
	defer w.Close()
	at := time.Date(2026, 3, 1, 10, 15, 0, 0, time.UTC)
	line := store.Record{Kind: 1, Time: at, Source: "mast", Data: []byte("$WIMWV,60.0,R,24.0,M,A")}
	if err := w.Append(store.Batch{Time: at, Records: []store.Record{line}}); err != nil {
		panic(err)
	}

	// The writer need not be closed first.
	for block, err := range store.Blocks(dir, 0) {
		if err != nil {
			fmt.Println("gap:", err)
			continue
		}
		records, err := block.Records()
		if err != nil {
			panic(err)
		}
		for _, r := range records {
			fmt.Printf("block %d: %s %s %s\n", block.Number, r.Time.Format(time.TimeOnly), r.Source, r.Data)
		}
	}
	// Output: block 2: 10:15:00 mast $WIMWV,60.0,R,24.0,M,A
}
